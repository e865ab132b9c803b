//! Saying plainly why a hub cannot be used. What comes before a colon is short enough for the status bar.

use std::error::Error as _;
use std::io;

use postgres::error::SqlState;
use rustls::CertificateError;

use crate::Error;

const ASK: &str = "Tell the hub's administrator.";
const CHECK_ADDRESS: &str = "Check the address and the network, or wait.";
const CHECK_PASSWORD: &str = "Type the right one; a command reads it from PGPASSWORD or the password file.";
const GIVE_ROOT: &str =
    "Give the certificate that its administrator hands out: in the window, or with ?sslrootcert=FILE.";

fn failure(what: &str, remedy: &str) -> Error {
    Error::passing(format!("The hub {what}."), remedy)
}

pub(super) fn silence() -> Error {
    failure("does not answer", CHECK_ADDRESS)
}

pub(super) fn refuses_password(error: &postgres::Error) -> bool {
    error.code() == Some(&SqlState::INVALID_PASSWORD)
}

pub(crate) fn explain(error: &postgres::Error) -> Error {
    if refuses_password(error) {
        return failure("refused the password", CHECK_PASSWORD);
    }
    if let Some(refusal) = error.as_db_error() {
        const OPERATOR_INTERVENTION: &str = "57";
        if refusal.code().code().starts_with(OPERATOR_INTERVENTION) {
            return failure(&format!("is stopping or starting: {}", refusal.message()), "Wait for it.");
        }
        return failure(&format!("refused: {}", refusal.message()), ASK);
    }
    if let Some(network) = error.source().and_then(|source| source.downcast_ref()) {
        return of_network(network);
    }
    let detail = error.source().map_or_else(|| error.to_string(), ToString::to_string);
    if detail.contains("password missing") {
        failure("asks for a password", CHECK_PASSWORD)
    } else if detail.contains("does not support TLS") {
        failure("does not offer TLS", ASK)
    } else {
        failure(&format!("cannot be reached: {detail}"), CHECK_ADDRESS)
    }
}

fn of_network(error: &io::Error) -> Error {
    let tls = error.get_ref().and_then(|inner| inner.downcast_ref::<rustls::Error>());
    if let Some(rustls::Error::InvalidCertificate(fault)) = tls {
        return of_certificate(fault);
    }
    let why = match error.kind() {
        io::ErrorKind::ConnectionRefused => "no server is running at that address".to_owned(),
        kind if error.raw_os_error().is_some() => kind.to_string(),
        _ => error.to_string(),
    };
    failure(&format!("cannot be reached: {why}"), CHECK_ADDRESS)
}

fn of_certificate(fault: &CertificateError) -> Error {
    use CertificateError as Fault;
    let unverified = |why: &str, remedy| failure(&format!("could not be verified: {why}"), remedy);
    match fault {
        Fault::UnknownIssuer | Fault::BadSignature => {
            unverified("its certificate is not one that this laptop trusts", GIVE_ROOT)
        }
        Fault::NotValidForName | Fault::NotValidForNameContext { .. } => unverified(
            "its certificate is for another name",
            "Write the server's name as its certificate does.",
        ),
        Fault::Expired
        | Fault::ExpiredContext { .. }
        | Fault::NotValidYet
        | Fault::NotValidYetContext { .. } => unverified(
            "its certificate is out of date",
            "Check this laptop's clock, or ask the hub's administrator to renew it.",
        ),
        other => unverified(&format!("its certificate cannot be used ({other})"), ASK),
    }
}
