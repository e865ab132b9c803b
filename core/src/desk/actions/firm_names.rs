//! Giving the firms in an imported file or a form the names that the register has for them.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::Result;
use crate::desk::Desk;
use crate::intake::Firms;
use crate::point::Incoming;
use crate::values::Name;

/// An import's notes list this many.
const MOST_NOTED: usize = 20;

impl Desk {
    /// The points with each short name, contact or slip replaced by its registered firm.
    pub fn with_registered_names(&self, mut points: Vec<Incoming>) -> Result<Vec<Incoming>> {
        let registered = self.registered_names(&points)?;
        if registered.is_empty() {
            return Ok(points);
        }
        for row in points.iter_mut().filter(|row| row.point.names().any(|name| registered.contains_key(name)))
        {
            let point = Arc::make_mut(&mut row.point);
            for name in [&mut point.source, &mut point.buyer, &mut point.seller].into_iter().flatten() {
                *name = registered.get(name).unwrap_or(name).clone();
            }
        }
        Ok(points)
    }

    pub(super) fn notes_on_names(&self, points: &[Incoming]) -> Result<Vec<String>> {
        let registered = self.registered_names(points)?;
        let mut notes: Vec<_> = registered
            .iter()
            .map(|(name, firm)| format!("\"{name}\" is read as the registered {firm}."))
            .collect();
        let firms = &self.sources()?.firms;
        if !firms.is_empty() {
            let mut unknown: HashSet<_> = points.iter().filter_map(|row| row.point.source.as_ref()).collect();
            unknown.retain(|name| !firms.contains_key(name) && !registered.contains_key(*name));
            notes.extend(unknown.iter().map(|name| format!("\"{name}\" is not in the source register.")));
        }
        notes.sort();
        notes.truncate(MOST_NOTED);
        Ok(notes)
    }

    /// The firm behind each name that is not itself in the register.
    fn registered_names(&self, points: &[Incoming]) -> Result<HashMap<Name, Name>> {
        let sources = self.sources()?;
        if sources.firms.is_empty() {
            return Ok(HashMap::default());
        }
        let mut names: HashSet<_> = points.iter().flat_map(|row| row.point.names()).collect();
        names.retain(|name| !sources.firms.contains_key(name));
        if names.is_empty() {
            return Ok(HashMap::default());
        }
        let firms = Firms::new(sources.firms.values());
        Ok(names.into_iter().filter_map(|name| Some((name.clone(), firms.resolve(name.as_str())?))).collect())
    }
}
