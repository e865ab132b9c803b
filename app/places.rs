//! Where things are kept on this computer.

use std::path::{Path, PathBuf};

const LAST_DESK: &str = "last-desk";
const DESK_BEFORE_DEMO: &str = "desk-before-demo";

#[derive(Clone, Debug)]
pub struct Places {
    data: PathBuf,
    config: PathBuf,
    documents: PathBuf,
}

impl Places {
    /// The system's usual folders; without a home folder, the current one.
    pub(crate) fn of_user() -> Self {
        let Some(project) = directories::ProjectDirs::from("", "", "Pricedesk") else {
            return Self::under(Path::new("."));
        };
        let user = directories::UserDirs::new();
        let documents = user.as_ref().map(|user| user.document_dir().unwrap_or(user.home_dir()));
        Self {
            data: project.data_local_dir().into(),
            config: project.config_dir().into(),
            documents: documents.unwrap_or(Path::new(".")).into(),
        }
    }

    /// Everything in one folder.
    pub fn under(folder: &Path) -> Self {
        Self { data: folder.into(), config: folder.into(), documents: folder.into() }
    }

    pub(crate) fn default_desk(&self) -> PathBuf {
        self.data.join("desk.pricedesk")
    }

    /// The default place, or the first like it that is free.
    pub(crate) fn new_desk(&self) -> PathBuf {
        let numbered = (2..1000).map(|number| self.data.join(format!("desk-{number}.pricedesk")));
        std::iter::once(self.default_desk()).chain(numbered).find(|path| !path.exists()).unwrap_or_default()
    }

    pub(crate) fn demo_desk(&self) -> PathBuf {
        self.data.join("demo.pricedesk")
    }

    pub(crate) fn layout(&self) -> PathBuf {
        self.config.join("window.ron")
    }

    /// Where a file that the user saves is offered.
    pub(crate) fn document(&self, name: &str) -> PathBuf {
        self.documents.join(name)
    }

    pub(crate) fn last_desk(&self) -> Option<PathBuf> {
        self.recall(LAST_DESK)
    }

    /// The last desk that was not the demo.
    pub(crate) fn last_own_desk(&self) -> Option<PathBuf> {
        self.last_desk().filter(|path| *path != self.demo_desk()).or_else(|| self.recall(DESK_BEFORE_DEMO))
    }

    pub(crate) fn remember(&self, desk: &Path) {
        if let Some(own) = self.last_own_desk().filter(|_| desk == self.demo_desk()) {
            self.note(DESK_BEFORE_DEMO, &own);
        }
        self.note(LAST_DESK, desk);
    }

    fn recall(&self, name: &str) -> Option<PathBuf> {
        std::fs::read_to_string(self.config.join(name)).ok().map(PathBuf::from)
    }

    /// A convenience only, so a failure is not worth stopping for.
    fn note(&self, name: &str, path: &Path) {
        if self.recall(name).as_deref() != Some(path) && std::fs::create_dir_all(&self.config).is_ok() {
            let _ = pricedesk_core::write_whole(&self.config.join(name), path.to_string_lossy().as_bytes());
        }
    }
}
