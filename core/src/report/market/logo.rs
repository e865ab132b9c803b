//! The agency's logo, and changing the masthead that holds it.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use krilla::image::Image;
use serde::{Serialize, Serializer};

use crate::desk::Desk;
use crate::error::require;
use crate::keys::Signer;
use crate::log::Body;
use crate::register::{Masthead, NoticeChange};
use crate::report::format::pdf;
use crate::{Error, Result, files};

const MEGABYTES: u64 = 1;
const LONGEST_SIDE: u32 = 4000;

#[derive(Clone, Debug)]
pub(in crate::report) struct Logo {
    pub image: Image,
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
}

fn unreadable() -> Error {
    Error::new(
        "The logo is not a PNG or JPEG picture, or is damaged.",
        "Save it as one of those, and try again.",
    )
}

impl Logo {
    /// By its content, whatever its file was called.
    pub(super) fn read(bytes: Vec<u8>) -> Result<Self> {
        let (image, media_type) = match bytes[..] {
            [0x89, b'P', b'N', b'G', ..] => (Image::from_png(bytes.clone().into(), true), "image/png"),
            [0xff, 0xd8, ..] => (Image::from_jpeg(bytes.clone().into(), true), "image/jpeg"),
            _ => return Err(unreadable()),
        };
        let image = image.map_err(|_| unreadable())?;
        let (width, height) = image.size();
        require!(
            [width, height].iter().all(|side| (1..=LONGEST_SIDE).contains(side)),
            "The logo is {width} by {height} pixels.",
            "Use one of at most {LONGEST_SIDE} each way."
        );
        Ok(Self { image, media_type, bytes })
    }
}

/// As a `data:` address, so that a page needs no other file.
impl Serialize for Logo {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&format_args!(
            "data:{};base64,{}",
            self.media_type,
            BASE64_STANDARD.encode(&self.bytes)
        ))
    }
}

impl Desk {
    /// With `new_logo`, that file takes the place of the masthead's own.
    pub fn change_masthead(
        &self,
        signer: &Signer,
        masthead: Masthead,
        new_logo: Option<&Path>,
    ) -> Result<()> {
        let picture = new_logo.map(|path| files::read_within(path, MEGABYTES)).transpose()?;
        self.set_masthead(signer, masthead, picture)
    }

    pub(crate) fn set_masthead(
        &self,
        signer: &Signer,
        mut masthead: Masthead,
        picture: Option<Vec<u8>>,
    ) -> Result<()> {
        let logo = picture.map(Logo::read).transpose()?;
        // A picture is decoded only when it is drawn, and a bad one must not stop every later report.
        if logo.as_ref().is_some_and(|logo| !pdf::can_draw(&logo.image)) {
            return Err(unreadable());
        }
        self.at_once(|| {
            if let Some(logo) = logo {
                masthead.logo =
                    Some(self.keep_file(&logo.media_type.replace("image/", "logo."), &logo.bytes)?);
            }
            self.append(signer, Body::Notices(NoticeChange::Masthead(masthead))).map(drop)
        })
    }
}
