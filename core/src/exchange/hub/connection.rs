//! Reaching a hub.

use std::sync::mpsc;
use std::time::Duration;

use postgres::config::SslMode;
use postgres::{Client, Config};

use super::address::{HubAddress, Password, Security};
use super::failure::{explain, refuses_password, silence};
use super::{libpq, tls};
use crate::Result;

/// How long a server may stay silent before it counts as away.
pub(super) const PATIENCE: Duration = Duration::from_secs(8);
/// Any number will do that other programs on the server do not lock.
const MAKING_TABLES: i64 = 0x5044_534B;
/// Tables made under one person's role would be closed to everyone else's, so the role they share makes them.
const ACT_AS_OWNER: &str = "
    SELECT set_config('role', pg_get_userbyid(owner), true) FROM coalesce(
        (SELECT nspowner FROM pg_namespace WHERE nspname = 'pricedesk'),
        (SELECT datdba FROM pg_database WHERE datname = current_database())
    ) AS owner WHERE pg_has_role(owner, 'MEMBER')";

/// Connects, and runs `definition` unless `table` is there already.
pub(crate) fn reach_table(address: &HubAddress, table: &str, definition: &str) -> Result<Client> {
    let mut client = connect(address)?;
    make_tables(&mut client, table, definition).map_err(|error| explain(&error))?;
    Ok(client)
}

pub(in crate::exchange) fn connect(address: &HubAddress) -> Result<Client> {
    let mut config = settings(address)?;
    let usual = libpq::password(&config);
    let usual = usual.as_ref().map(|password| password.as_bytes());
    if let Some(password) = address.password().or(usual) {
        config.password(password);
    }
    let mut outcome = attempt(address, config.clone())?;
    if let (Some(Password::Kept(_)), Some(password)) = (&address.password, usual)
        && outcome.as_ref().is_err_and(refuses_password)
    {
        config.password(password);
        outcome = attempt(address, config)?;
    }
    outcome.map_err(|error| explain(&error))
}

fn settings(address: &HubAddress) -> Result<Config> {
    let mut config = address.config()?;
    if let (None, Some(user)) = (config.get_user(), libpq::user()) {
        config.user(&user);
    }
    config.ssl_mode(match address.security() {
        Security::Verified | Security::Unverified => SslMode::Require,
        Security::IfOffered => SslMode::Prefer,
        Security::Plain => SslMode::Disable,
    });
    config.application_name("Pricedesk").connect_timeout(PATIENCE).tcp_user_timeout(4 * PATIENCE);
    config.keepalives_idle(4 * PATIENCE).keepalives_interval(PATIENCE);
    Ok(config)
}

/// The driver's answer. Its own timeout ends once the socket is open, and a frozen server opens it.
fn attempt(address: &HubAddress, config: Config) -> Result<Result<Client, postgres::Error>> {
    let connector = tls::connector(address)?;
    let (sender, connected) = mpsc::channel();
    let _ = std::thread::Builder::new().spawn(move || drop(sender.send(config.connect(connector))));
    connected.recv_timeout(PATIENCE).map_err(|_| silence())
}

/// A role that may only use the tables need not be able to make them.
fn make_tables(client: &mut Client, table: &str, definition: &str) -> Result<(), postgres::Error> {
    if client.query_one("SELECT to_regclass($1::text) IS NOT NULL", &[&table])?.try_get(0)? {
        return Ok(());
    }
    let mut making = client.transaction()?;
    making.execute("SELECT pg_advisory_xact_lock($1)", &[&MAKING_TABLES])?;
    making.execute(ACT_AS_OWNER, &[])?;
    if making.query_opt("SELECT 1 FROM pg_namespace WHERE nspname = 'pricedesk'", &[])?.is_none() {
        making.batch_execute("CREATE SCHEMA pricedesk")?;
    }
    making.batch_execute(definition)?;
    making.commit()
}
