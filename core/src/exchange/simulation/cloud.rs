//! A transport as a cloud-synced folder is: each laptop sees its own copy, to which files come late, out of order
//! and at first in part. A put can fail before or after its file is there.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

use super::Dice;
use crate::exchange::transport::{Entry, Listing, Shelf, Transport};
use crate::values::Digest;
use crate::{Error, Result};

pub struct File {
    name: String,
    bytes: Vec<u8>,
    /// How much of it has reached each laptop.
    reached: HashMap<usize, usize>,
}

pub struct Weather {
    pub files: Vec<File>,
    pub is_calm: bool,
    /// Every laptop sees an empty folder in its place.
    pub is_unmounted: bool,
    dice: Dice,
}

#[derive(Clone)]
pub struct Cloud(Arc<Mutex<Weather>>);

impl Cloud {
    pub fn new(seed: u64) -> Self {
        let weather = Weather { files: Vec::new(), is_calm: false, is_unmounted: false, dice: Dice(!seed) };
        Self(Arc::new(Mutex::new(weather)))
    }

    pub fn weather(&self) -> MutexGuard<'_, Weather> {
        self.0.lock().unwrap()
    }

    pub fn seen_from(&self, laptop: usize) -> impl Transport + use<> {
        Replica { cloud: self.clone(), laptop }
    }
}

impl Weather {
    fn fails(&mut self) -> Result<()> {
        if !self.is_calm && self.dice.below(40) == 0 {
            Err(Error::passing("Offline.", "Wait."))
        } else {
            Ok(())
        }
    }
}

struct Replica {
    cloud: Cloud,
    laptop: usize,
}

impl Transport for Replica {
    fn name(&mut self) -> Result<String> {
        Ok("cloud".into())
    }

    fn list(&mut self, _: Option<Digest>, _: &str) -> Result<Listing> {
        let weather = &mut *self.cloud.weather();
        weather.fails()?;
        let mut entries = Vec::new();
        for file in weather.files.iter_mut().filter(|_| !weather.is_unmounted) {
            let whole = file.bytes.len();
            if file.reached.get(&self.laptop) != Some(&whole) {
                match if weather.is_calm { 9 } else { weather.dice.below(10) } {
                    0 | 1 => None,
                    2 => file.reached.insert(self.laptop, whole / 2),
                    _ => file.reached.insert(self.laptop, whole),
                };
            }
            if let Some(&size) = file.reached.get(&self.laptop) {
                entries.push(Entry { shelf: 0, name: file.name.clone(), size: size as u64 });
            }
        }
        Ok(Listing {
            cursor: entries.len().to_string(),
            is_suspiciously_empty: entries.is_empty(),
            entries,
            whole: vec![0],
            caution: None,
        })
    }

    fn get(&mut self, entry: &Entry) -> Result<Vec<u8>> {
        let weather = self.cloud.weather();
        let file = weather.files.iter().find(|file| file.name == entry.name).unwrap();
        Ok(file.bytes[..file.reached[&self.laptop]].to_vec())
    }

    fn put(&mut self, _: Digest, name: &str, bytes: &[u8]) -> Result<Shelf> {
        let mut weather = self.cloud.weather();
        weather.fails()?;
        if !weather.is_unmounted {
            let reached = HashMap::from([(self.laptop, bytes.len())]);
            weather.files.push(File { name: name.into(), bytes: bytes.to_vec(), reached });
        }
        weather.fails().map(|()| 0)
    }
}
