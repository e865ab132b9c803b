//! TLS to a hub.

use std::path::Path;
use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{self, WebPkiSupportedAlgorithms};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::address::{HubAddress, Security};
use super::libpq;
use crate::{Error, Result};

pub(super) fn connector(address: &HubAddress) -> Result<MakeRustlsConnect> {
    #[allow(
        deprecated,
        reason = "it lacks post-quantum key exchange, and the parcels within do not rest on TLS"
    )]
    let provider = Arc::new(crypto::ring::default_provider());
    let algorithms = provider.signature_verification_algorithms;
    let builder = ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|error| Error::passing(format!("TLS could not be set up: {error}."), "Try again."))?;
    let builder = match address.security() {
        Security::Verified => builder.with_root_certificates(roots(address)?),
        _ => builder.dangerous().with_custom_certificate_verifier(Arc::new(OwnMachine(algorithms))),
    };
    Ok(MakeRustlsConnect::new(builder.with_no_client_auth()))
}

/// Those in the file that is named, or else the system's.
fn roots(address: &HubAddress) -> Result<RootCertStore> {
    let named = address.root_certificate().map(Path::to_owned).or_else(libpq::root_certificate);
    let mut roots = RootCertStore::empty();
    let Some(file) = named.filter(|file| file != Path::new(libpq::SYSTEM_ROOTS)) else {
        roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        return Ok(roots);
    };
    roots.add_parsable_certificates(
        CertificateDer::pem_file_iter(&file).into_iter().flatten().map_while(Result::ok),
    );
    if roots.is_empty() {
        let cause = format!("No root certificate could be read from {}.", file.display());
        return Err(Error::passing(cause, "Check the path, or ask the hub's administrator for the file."));
    }
    Ok(roots)
}

/// Takes any certificate, as nobody can stand between two programs on one machine.
#[derive(Debug)]
struct OwnMachine(WebPkiSupportedAlgorithms);

impl ServerCertVerifier for OwnMachine {
    fn verify_server_cert(
        &self,
        _: &CertificateDer<'_>,
        _: &[CertificateDer<'_>],
        _: &ServerName<'_>,
        _: &[u8],
        _: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls12_signature(message, certificate, signed, &self.0)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        crypto::verify_tls13_signature(message, certificate, signed, &self.0)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.0.supported_schemes()
    }
}
