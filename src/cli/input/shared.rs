//! A script that every worker thread can have. Each compiles its own, from the same texts.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use crate::api::{Options, Script};
use crate::cli::disk::files;
use crate::error::Result;
use crate::file::File;
use crate::script::{Link, Origin};

thread_local! {
    /// The scripts that this thread has compiled. They are leaked: each lasts as long as the
    /// command, and the system frees it sooner than dropping it would.
    static COMPILED: RefCell<HashMap<Origin, &'static Script>> = RefCell::default();
}

/// The text of a script, from which any thread can compile it.
pub struct SharedScript {
    file: File,
    origin: Origin,
    options: Options,
    /// The files that it uses, by the script that names each and the path as written there. They
    /// are read only once, since the run may edit them, and a pipe cannot be read again.
    used: Mutex<HashMap<(PathBuf, String), File>>,
}

impl SharedScript {
    pub fn new((file, origin): (File, Origin), options: &Options) -> SharedScript {
        SharedScript { file, origin, options: options.clone(), used: Mutex::default() }
    }

    /// This thread's copy, which is compiled at the first call.
    pub fn get(&self) -> Result<&'static Script> {
        if let Some(script) = COMPILED.with_borrow(|compiled| compiled.get(&self.origin).copied()) {
            return Ok(script);
        }
        let read = |link: Link| {
            let mut used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
            let key = (link.importer.to_owned(), link.written.to_owned());
            let file =
                used.get(&key).map_or_else(|| files::read_used(link), |it| Ok(it.clone()))?;
            Ok(used.entry(key).or_insert(file).clone())
        };
        let script = Script::of_file(self.file.clone(), self.origin.clone(), &read, &self.options)?;
        let script: &'static Script = Box::leak(Box::new(script));
        COMPILED.with_borrow_mut(|compiled| compiled.insert(self.origin.clone(), script));
        Ok(script)
    }
}
