//! A PostgreSQL server as a transport. It holds only ciphertext, runs no code of ours, and serves many desks.

mod address;
mod connection;
mod failure;
mod libpq;
mod tls;

use std::time::Duration;

pub use address::HubAddress;
pub(super) use connection::connect;
pub(crate) use connection::reach_table;
pub(crate) use failure::explain;
use postgres::fallible_iterator::FallibleIterator;
use postgres::types::Type;
use postgres::{Client, Row};

use super::transport::{Entry, KEYS, Listing, Shelf, Transport};
use crate::values::Digest;
use crate::{Error, Result};

const ONLY_SHELF: Shelf = 0;

pub(super) struct Hub {
    address: HubAddress,
    client: Option<Client>,
    /// The desk whose new parcels this connection is told of.
    listening: Option<Digest>,
}

/// The last parcel listed. Its name shows whether the server is still the one that gave it that position.
#[derive(Default)]
struct Cursor {
    position: i64,
    name: String,
}

impl Cursor {
    fn read(text: &str) -> Option<Self> {
        let (position, name) = text.split_once(' ')?;
        Some(Self { position: position.parse().ok()?, name: name.to_owned() })
    }
}

fn channel(desk: Digest) -> String {
    format!("pricedesk_{desk:.32}")
}

fn work_is_kept(error: Error) -> Error {
    Error::passing(error.cause(), format!("{} Work is kept here until it can be sent.", error.remedy()))
}

impl Hub {
    pub fn at(address: HubAddress) -> Self {
        Self { address, client: None, listening: None }
    }

    /// Connects if need be. After any failure the next call connects afresh.
    fn ask<T>(&mut self, question: impl FnOnce(&mut Client) -> Result<T, postgres::Error>) -> Result<T> {
        let client = match &mut self.client {
            Some(client) => client,
            none => {
                let reached = reach_table(&self.address, "pricedesk.parcel", include_str!("parcels.sql"));
                none.insert(reached.map_err(work_is_kept)?)
            }
        };
        question(client).map_err(|error| {
            self.hang_up();
            work_is_kept(explain(&error))
        })
    }

    /// On a thread of its own, as a frozen server never says goodbye.
    fn hang_up(&mut self) {
        self.listening = None;
        if let Some(client) = self.client.take() {
            let _ = std::thread::Builder::new().spawn(move || drop(client));
        }
    }

    fn parcels_from(&mut self, desk: Digest, position: i64) -> Result<Vec<(i64, Entry)>> {
        let sql = "SELECT position, name, octet_length(bytes) FROM pricedesk.parcel
                   WHERE desk = $1 AND position >= $2 ORDER BY position";
        self.ask(|client| {
            let rows =
                client.query_typed(sql, &[(&desk.to_string(), Type::TEXT), (&position, Type::INT8)])?;
            rows.iter().map(listed).collect()
        })
    }

    fn everyones_keys(&mut self) -> Result<Listing> {
        let sql = format!(
            "SELECT position, name, octet_length(bytes) FROM pricedesk.parcel WHERE name LIKE '{KEYS}%' ORDER BY name"
        );
        let found: Vec<_> = self.ask(|client| client.query_typed(&sql, &[])?.iter().map(listed).collect())?;
        let entries = found.into_iter().map(|(_, entry)| entry).collect();
        Ok(Listing { entries, whole: vec![ONLY_SHELF], ..Listing::default() })
    }
}

fn listed(row: &Row) -> Result<(i64, Entry), postgres::Error> {
    let size = row.try_get::<_, i32>(2)?.unsigned_abs().into();
    Ok((row.try_get(0)?, Entry { shelf: ONLY_SHELF, name: row.try_get(1)?, size }))
}

impl Transport for Hub {
    fn name(&mut self) -> Result<String> {
        Ok(self.address.database().to_owned())
    }

    fn list(&mut self, desk: Option<Digest>, cursor: &str) -> Result<Listing> {
        // A server that was restarted since the last sync is no failure of this one.
        if self.client.as_mut().is_some_and(|client| client.is_valid(connection::PATIENCE).is_err()) {
            self.hang_up();
        }
        let Some(desk) = desk else { return self.everyones_keys() };
        if self.listening != Some(desk) {
            self.ask(|client| client.batch_execute(&format!("LISTEN {}", channel(desk))))?;
            self.listening = Some(desk);
        }
        self.ask(|client| client.notifications().iter().count())?;

        let mut listing = Listing { cursor: cursor.to_owned(), ..Listing::default() };
        let last = Cursor::read(cursor).unwrap_or_default();
        let mut found = self.parcels_from(desk, last.position)?;
        if found
            .first()
            .is_some_and(|(position, entry)| (*position, &entry.name) == (last.position, &last.name))
        {
            found.remove(0);
        } else {
            listing.whole.push(ONLY_SHELF);
            listing.cursor.clear();
            if last.position > 0 {
                found = self.parcels_from(desk, 0)?;
                let caution = "The hub has lost work that it held, perhaps by being restored from a backup. \
                               Each laptop sends again whatever the hub lacks.";
                listing.caution = Some(caution.into());
            }
        }
        if let Some((position, entry)) = found.last() {
            listing.cursor = format!("{position} {}", entry.name);
        }
        listing.entries = found.into_iter().map(|(_, entry)| entry).collect();
        Ok(listing)
    }

    fn get(&mut self, entry: &Entry) -> Result<Vec<u8>> {
        let sql = "SELECT bytes FROM pricedesk.parcel WHERE name = $1";
        let found = self.ask(|client| {
            client.query_typed_opt(sql, &[(&entry.name, Type::TEXT)])?.map(|row| row.try_get(0)).transpose()
        })?;
        found.ok_or_else(|| Error::new(format!("{} has gone from the hub.", entry.name), "Sync again."))
    }

    /// One statement, so that a laptop that drops off the network holds no lock.
    fn put(&mut self, desk: Digest, name: &str, bytes: &[u8]) -> Result<Shelf> {
        let sql = "WITH turn AS (
                       INSERT INTO pricedesk.desk AS desk VALUES ($1, 1)
                       ON CONFLICT (id) DO UPDATE SET parcels = desk.parcels + 1 RETURNING parcels
                   ), kept AS (INSERT INTO pricedesk.parcel SELECT $1, parcels, $2, $3 FROM turn)
                   SELECT pg_notify($4, '')";
        let id = desk.to_string();
        let channel = channel(desk);
        self.ask(|client| {
            client.query_typed(
                sql,
                &[(&id, Type::TEXT), (&name, Type::TEXT), (&bytes, Type::BYTEA), (&channel, Type::TEXT)],
            )
        })?;
        Ok(ONLY_SHELF)
    }

    fn wait(&mut self, most: Duration) -> bool {
        let Some(client) = &mut self.client else {
            std::thread::sleep(most);
            return false;
        };
        let heard = client.notifications().timeout_iter(most).next();
        if heard.is_err() || client.is_closed() {
            self.hang_up();
            return true;
        }
        heard.is_ok_and(|notification| notification.is_some())
    }
}

impl Drop for Hub {
    fn drop(&mut self) {
        self.hang_up();
    }
}
