//! An outbox that is the table `pricedesk.feed` on a PostgreSQL server, which many desks may share.

use std::collections::HashSet;

use postgres::Client;
use postgres::types::Type;

use super::Outlet;
use crate::Result;
use crate::desk::Desk;
use crate::error::refuse;
use crate::exchange::{HubAddress, explain_hub, reach_table};
use crate::report::feed::Event;

pub(super) struct FeedTable {
    client: Client,
    address: String,
    desk: String,
    desk_name: String,
    /// This desk's events there, once they have been asked for.
    held: Option<HashSet<String>>,
}

impl FeedTable {
    pub fn reach(desk: &Desk, address: &HubAddress) -> Result<Self> {
        let people = desk.people()?;
        let Some((id, name)) = people.desk_id().zip(people.desk_name()) else {
            refuse!("This copy has not joined a desk yet.", "Sync, or take in the bundle that admits you.");
        };
        Ok(Self {
            client: reach_table(address, "pricedesk.feed", include_str!("feed.sql"))?,
            address: address.to_string(),
            desk: id.fingerprint(),
            desk_name: name.to_string(),
            held: None,
        })
    }

    fn events(&mut self) -> Result<HashSet<String>, postgres::Error> {
        let sql = "SELECT DISTINCT event FROM pricedesk.feed WHERE desk = $1";
        self.client.query_typed(sql, &[(&self.desk, Type::TEXT)])?.iter().map(|row| row.try_get(0)).collect()
    }
}

impl Outlet for FeedTable {
    fn address(&self) -> String {
        self.address.clone()
    }

    fn is_in_use(&mut self) -> Result<bool> {
        Ok(true)
    }

    fn holds(&mut self, event: &str) -> Result<bool> {
        if self.held.is_none() {
            self.held = Some(self.events().map_err(|error| explain_hub(&error))?);
        }
        Ok(self.held.as_ref().is_some_and(|held| held.contains(event)))
    }

    fn put(&mut self, event: &Event) -> Result<()> {
        let mut rows = serde_json::to_value(&event.rows)?;
        for cell in rows
            .as_array_mut()
            .into_iter()
            .flatten()
            .filter_map(|row| row.as_object_mut())
            .flat_map(|row| row.values_mut())
        {
            // PostgreSQL's text cannot hold this one character.
            if let serde_json::Value::String(text) = cell {
                text.retain(|letter| letter != '\0');
            }
        }
        let sql = "INSERT INTO pricedesk.feed
                   SELECT filled.* FROM jsonb_array_elements($1::jsonb) AS given, jsonb_populate_record(
                       NULL::pricedesk.feed, given || jsonb_build_object('desk', $2, 'desk_name', $3, 'delivered', now())
                   ) AS filled ON CONFLICT DO NOTHING";
        let rows = rows.to_string();
        let put = self.client.query_typed(
            sql,
            &[(&rows, Type::TEXT), (&self.desk, Type::TEXT), (&self.desk_name, Type::TEXT)],
        );
        put.map(drop).map_err(|error| explain_hub(&error))
    }
}
