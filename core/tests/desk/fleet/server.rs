//! A PostgreSQL server of the test's own, on loopback, that asks for a password.
#![allow(dead_code, reason = "the tests and the benchmark each use a part")]

use std::io::Write;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PASSWORD: &str = "hub-password";

pub struct Server {
    programs: PathBuf,
    home: tempfile::TempDir,
    port: u16,
    /// The server refuses to run as root.
    needs_own_user: bool,
}

/// Where Debian puts them.
fn programs() -> Option<PathBuf> {
    let versions = std::fs::read_dir("/usr/lib/postgresql").ok()?.flatten();
    versions.map(|version| version.path().join("bin")).filter(|folder| folder.join("initdb").exists()).max()
}

impl Server {
    /// `None` where PostgreSQL is not installed, which `PRICEDESK_NEEDS_POSTGRESQL` makes a failure.
    pub fn new(what_for: &str) -> Option<Self> {
        let Some(programs) = programs() else {
            assert!(std::env::var_os("PRICEDESK_NEEDS_POSTGRESQL").is_none(), "PostgreSQL is not installed");
            // Straight to the stream, as the harness hides what a passing test prints.
            let _ = writeln!(std::io::stderr(), "Left out, as PostgreSQL is not installed: {what_for}.");
            return None;
        };
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let needs_own_user = Command::new("id").arg("-u").output().unwrap().stdout == b"0\n";
        let server = Self { programs, home: tempfile::tempdir().unwrap(), port, needs_own_user };
        std::fs::write(server.path("password"), PASSWORD).unwrap();
        if needs_own_user {
            assert!(
                Command::new("chown")
                    .args(["-R", "postgres"])
                    .arg(server.home.path())
                    .status()
                    .unwrap()
                    .success()
            );
        }
        server.run(
            &server.programs.join("initdb"),
            "-D data -U hub -A scram-sha-256 --pwfile password -E UTF8 -N",
        );
        server.configure(&format!(
            "port = {port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''"
        ));
        server.start();
        Some(server)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn address(&self) -> String {
        self.address_as("hub", PASSWORD)
    }

    pub fn address_as(&self, user: &str, password: &str) -> String {
        format!("postgresql://{user}:{password}@127.0.0.1:{}/postgres", self.port)
    }

    fn command(&self, program: &Path, arguments: &str) -> Command {
        let mut command = Command::new(if self.needs_own_user { Path::new("setpriv") } else { program });
        if self.needs_own_user {
            command.args(["--reuid=postgres", "--regid=postgres", "--clear-groups"]).arg(program);
        }
        command.args(arguments.split_whitespace()).current_dir(self.home.path());
        command
    }

    fn run(&self, program: &Path, arguments: &str) {
        let output = self.command(program, arguments).output().unwrap();
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    }

    fn configure(&self, lines: &str) {
        let mut settings =
            std::fs::File::options().append(true).open(self.path("data/postgresql.conf")).unwrap();
        writeln!(settings, "{lines}").unwrap();
    }

    pub fn start(&self) {
        self.run(&self.programs.join("pg_ctl"), "-D data -l log -w start");
    }

    /// As a power cut would.
    pub fn kill(&self) {
        self.run(&self.programs.join("pg_ctl"), "-D data -m immediate -w stop");
    }

    pub fn back_up(&self) {
        self.kill();
        self.run("cp".as_ref(), "-a data backup");
        self.start();
    }

    pub fn restore(&self) {
        self.kill();
        std::fs::remove_dir_all(self.path("data")).unwrap();
        std::fs::rename(self.path("backup"), self.path("data")).unwrap();
        self.start();
    }

    /// A self-signed certificate, as the manual makes one.
    pub fn certificate(&self, file: &str, names: &str) -> PathBuf {
        let request = format!(
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=hub -keyout {file}.key \
             -out {file}.crt -addext subjectAltName={names} -addext basicConstraints=critical,CA:FALSE"
        );
        self.run("openssl".as_ref(), &request);
        self.path(&format!("{file}.crt"))
    }

    /// From now on it takes no connection without TLS.
    pub fn insist_on_tls(&self, file: &str) {
        self.kill();
        self.configure(&format!("ssl = on\nssl_cert_file = '../{file}.crt'\nssl_key_file = '../{file}.key'"));
        std::fs::write(self.path("data/pg_hba.conf"), "hostssl all all 127.0.0.1/32 scram-sha-256\n")
            .unwrap();
        self.start();
    }

    /// What `psql` prints for it.
    pub fn ask(&self, sql: &str) -> String {
        let mut psql = Command::new(self.programs.join("psql"));
        let output = psql.args(["-XAtc", sql, &self.address()]).output().unwrap();
        assert!(output.status.success(), "{sql}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.command(&self.programs.join("pg_ctl"), "-D data -m immediate -w stop").output();
    }
}
