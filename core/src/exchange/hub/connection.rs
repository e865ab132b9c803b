//! Reaching a hub, and saying plainly why it cannot be reached.

use std::error::Error as _;
use std::sync::mpsc;
use std::time::Duration;

use postgres::Client;
use postgres::config::SslMode;
use postgres::error::SqlState;

use super::address::{HubAddress, Security};
use super::{libpq, tls};
use crate::{Error, Result};

/// How long a server may stay silent before it counts as away.
pub(super) const PATIENCE: Duration = Duration::from_secs(8);
const KEPT: &str = "Work is kept here until it can be sent.";
/// Any number will do that other programs on the server do not lock.
const MAKING_TABLES: i64 = 0x5044_534B;

/// Connects, and runs `definition` unless `table` is there already.
pub(crate) fn reach_table(address: &HubAddress, table: &str, definition: &str) -> Result<Client> {
    let mut client = connect(address)?;
    make_tables(&mut client, table, definition).map_err(|error| explain(&error))?;
    Ok(client)
}

fn connect(address: &HubAddress) -> Result<Client> {
    let mut config = address.config()?;
    if let (None, Some(user)) = (config.get_user(), libpq::user()) {
        config.user(&user);
    }
    if let Some(password) = address.password() {
        config.password(password);
    } else if let Some(password) = libpq::password(&config) {
        config.password(password.as_bytes());
    }
    config.ssl_mode(match address.security {
        Security::Verified | Security::Unverified => SslMode::Require,
        Security::IfOffered => SslMode::Prefer,
        Security::Plain => SslMode::Disable,
    });
    config.application_name("Pricedesk").connect_timeout(PATIENCE).tcp_user_timeout(4 * PATIENCE);
    config.keepalives_idle(4 * PATIENCE).keepalives_interval(PATIENCE);

    // The driver's own timeout ends once the socket is open, and a frozen server opens it.
    let (connector, (sender, connected)) = (tls::connector(address)?, mpsc::channel());
    let _ = std::thread::Builder::new().spawn(move || drop(sender.send(config.connect(connector))));
    match connected.recv_timeout(PATIENCE) {
        Ok(client) => client.map_err(|error| explain(&error)),
        Err(_) => Err(Error::passing("The hub does not answer.", KEPT)),
    }
}

/// A role that may only use the tables need not be able to make them.
fn make_tables(client: &mut Client, table: &str, definition: &str) -> Result<(), postgres::Error> {
    if client.query_one("SELECT to_regclass($1::text) IS NOT NULL", &[&table])?.try_get(0)? {
        return Ok(());
    }
    let mut making = client.transaction()?;
    making.execute("SELECT pg_advisory_xact_lock($1)", &[&MAKING_TABLES])?;
    if making.query_opt("SELECT 1 FROM pg_namespace WHERE nspname = 'pricedesk'", &[])?.is_none() {
        making.batch_execute("CREATE SCHEMA pricedesk")?;
    }
    making.batch_execute(definition)?;
    making.commit()
}

pub(crate) fn explain(error: &postgres::Error) -> Error {
    let ask = format!("Tell the hub's administrator. {KEPT}");
    let check_password =
        format!("Give the right one in the sync settings, in PGPASSWORD or in the password file. {KEPT}");
    let detail = error.source().map_or_else(|| error.to_string(), ToString::to_string);
    let (what, remedy) = match error.as_db_error() {
        Some(refusal) if *refusal.code() == SqlState::INVALID_PASSWORD => {
            ("refused the password".to_owned(), check_password)
        }
        Some(refusal) if refusal.code().code().starts_with("57") => {
            (format!("is stopping or starting: {}", refusal.message()), KEPT.to_owned())
        }
        Some(refusal) => (format!("refused: {}", refusal.message()), ask),
        None if detail.contains("password missing") => ("asks for a password".to_owned(), check_password),
        None if detail.contains("does not support TLS") => ("does not offer TLS".to_owned(), ask),
        None if detail.contains("certificate") => (
            format!("could not be verified: {detail}"),
            format!(
                "Use the name on its certificate, and add ?sslrootcert=FILE if it has its own root. {KEPT}"
            ),
        ),
        None => (format!("cannot be reached: {detail}"), KEPT.to_owned()),
    };
    Error::passing(format!("The hub {what}."), remedy)
}
