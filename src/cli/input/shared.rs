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
    /// A script lasts as long as the command, and the system frees it sooner than we could.
    static COMPILED: RefCell<HashMap<Origin, &'static Script>> = RefCell::default();
}

pub struct SharedScript {
    file: File,
    origin: Origin,
    options: Options,
    /// The files that it uses, as they were at first: the run may edit them, and a pipe is read once.
    used: Mutex<HashMap<(PathBuf, String), File>>,
}

impl SharedScript {
    pub fn new((file, origin): (File, Origin), options: &Options) -> SharedScript {
        SharedScript { file, origin, options: options.clone(), used: Mutex::default() }
    }

    /// This thread's copy.
    pub fn get(&self) -> Result<&'static Script> {
        if let Some(script) = COMPILED.with_borrow(|compiled| compiled.get(&self.origin).copied()) {
            return Ok(script);
        }
        let read = |link: Link| {
            let mut used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
            let key = (link.user.to_owned(), link.written.to_owned());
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
