use foldhash::{HashSet, HashSetExt};

use crate::values::Name;

/// The refs in use in one session.
#[derive(Clone, Debug, Default)]
pub(crate) struct References(HashSet<Name>);

impl References {
    pub fn with_capacity(points: usize) -> Self {
        Self(HashSet::with_capacity(points))
    }

    /// The wanted ref, with a suffix if it is taken; with none wanted, the next free number.
    pub fn claim(&mut self, wanted: Option<Name>) -> Name {
        let mut number = if wanted.is_some() { 1 } else { self.0.len() + 1 };
        loop {
            let candidate = match &wanted {
                None => Name::from(number),
                Some(wanted) if number == 1 => wanted.clone(),
                Some(wanted) => Name::new(&format!("{wanted}-{number}")).unwrap_or_else(|| number.into()),
            };
            if self.0.insert(candidate.clone()) {
                return candidate;
            }
            // Many points wanting one ref must not each count up from the start.
            number = if number < 9 { number + 1 } else { (number + 1).max(self.0.len()) };
        }
    }
}
