//! Giving the firms in an imported file or a form the names that the register has for them.

use std::sync::Arc;

use foldhash::HashMap;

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
        let mut pairs: Vec<_> = self.registered_names(points)?.into_iter().collect();
        pairs.sort();
        Ok(pairs
            .iter()
            .take(MOST_NOTED)
            .map(|(name, firm)| format!("\"{name}\" is read as the registered {firm}."))
            .collect())
    }

    /// The firm behind each name that is not itself in the register.
    fn registered_names(&self, points: &[Incoming]) -> Result<HashMap<Name, Name>> {
        let sources = self.sources()?;
        if sources.firms.is_empty() {
            return Ok(HashMap::default());
        }
        let mut names: foldhash::HashSet<_> = points.iter().flat_map(|row| row.point.names()).collect();
        names.retain(|name| !sources.firms.contains_key(name));
        if names.is_empty() {
            return Ok(HashMap::default());
        }
        let firms = Firms::new(sources.firms.values());
        Ok(names.into_iter().filter_map(|name| Some((name.clone(), firms.resolve(name.as_str())?))).collect())
    }
}
