//! Zip files, which may be workbooks or may hold tables, and gzip files.

use std::io::{Cursor, Read, Write};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::sheet::Allowance;
use super::workbook::damaged;
use crate::Result;
use crate::files::MEGABYTE;
use crate::intake::original::MOST_MEGABYTES;

pub(super) const ZIP: &[u8] = b"PK\x03\x04";
pub(super) const GZIP: &[u8] = b"\x1f\x8b\x08";

const TABLE_ENDINGS: [&str; 13] =
    ["csv", "tsv", "txt", "tab", "dat", "xlsx", "xlsm", "xlsb", "xls", "ods", "xml", "html", "htm"];

pub(super) enum Holding {
    Excel,
    OpenDocument,
    /// The names of the files that may be tables, the largest first.
    Files(Vec<String>),
}

pub(super) struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let declared = archive.decompressed_size().map_or(0, |size| size.try_into().unwrap_or(u64::MAX));
        Allowance::default().spend(declared)?;
        Ok(Self(archive))
    }

    pub fn holding(&mut self) -> Result<Holding> {
        let mut files = Vec::new();
        for index in 0..self.0.len() {
            let file = self.0.by_index_raw(index).map_err(damaged)?;
            files.push((std::cmp::Reverse(file.size()), file.name().map_err(damaged)?.to_string()));
        }
        let has = |wanted: &str| files.iter().any(|(_, name)| name.eq_ignore_ascii_case(wanted));
        if has("[Content_Types].xml") || has("xl/workbook.xml") || has("xl/workbook.bin") {
            return Ok(Holding::Excel);
        }
        if has("content.xml") && (has("mimetype") || has("META-INF/manifest.xml")) {
            return Ok(Holding::OpenDocument);
        }
        files.sort();
        Ok(Holding::Files(
            files.into_iter().map(|(_, name)| name).filter(|name| may_be_table(name)).collect(),
        ))
    }

    pub fn file(&mut self, name: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        unpack(self.0.by_name(name).map_err(damaged)?, &mut bytes, &mut Allowance::default())?;
        Ok(bytes)
    }

    /// Unpacks every part and counts, because the sizes that an archive declares can be wrong.
    pub fn check_size(&mut self) -> Result<()> {
        let mut allowance = Allowance::default();
        for index in 0..self.0.len() {
            unpack(self.0.by_index(index).map_err(damaged)?, &mut std::io::sink(), &mut allowance)?;
        }
        Ok(())
    }
}

pub(super) fn gunzip(packed: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    unpack(MultiGzDecoder::new(packed), &mut bytes, &mut Allowance::default())?;
    Ok(bytes)
}

fn unpack(packed: impl Read, into: &mut impl Write, allowance: &mut Allowance) -> Result<()> {
    allowance.spend(std::io::copy(&mut packed.take(MOST_MEGABYTES * MEGABYTE + 1), into).map_err(damaged)?)
}

fn may_be_table(path: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_lowercase();
    let is_beside = [".", "~$", "readme", "licen"].iter().any(|start| name.starts_with(start));
    !is_beside && name.rsplit_once('.').is_some_and(|(_, ending)| TABLE_ENDINGS.contains(&ending))
}
