//! Compiles scripts, with the functions and files that a Rust program gives them.

use std::path::Path;
use std::rc::Rc;
use std::{fmt, io};

use indexmap::IndexMap;

use super::script::Function;
use super::{Script, Value};
use crate::error::{Error, Result};
use crate::formats::decode::{decode, decode_bytes};
use crate::script::{self, Origin, Tests};

type Files = Rc<dyn Fn(&Path) -> io::Result<Vec<u8>>>;

/// Compiles scripts that may call your functions and use your files.
///
/// ```
/// use sitta::{Host, Tree, Value};
///
/// let host = Host::default()
///     .function("shout", 1, |arguments| match arguments {
///         [Value::Text(text)] => Ok(format!("{text}!").into()),
///         _ => Err("`shout` needs text".into()),
///     })
///     .files(|_path| Ok(b"function greeting() = \"hello \";".to_vec()));
/// let script = host.compile("greet", r#"use "words.walk"; return shout(greeting() + value);"#)?;
/// assert_eq!(script.on(&Tree::node("you", [])).run()?.returned, Some("hello you!".into()));
/// # Ok::<(), sitta::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Host {
    /// Each function by its name, with its arity.
    functions: IndexMap<String, (usize, Function)>,
    files: Option<Files>,
}

impl Host {
    /// Gives scripts a function of `arity` arguments. An error from it fails the walk with that
    /// message. It shadows a standard function, and a script's own names shadow it.
    ///
    /// The function may have effects, so no call of it is ever skipped. A `memo` walk therefore may
    /// not call it, and a `once` or a `local` walk that calls it runs as a plain walk.
    pub fn function(
        mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Value]) -> Result<Value, String> + 'static,
    ) -> Host {
        self.functions.insert(name.to_owned(), (arity, Rc::new(function)));
        self
    }

    /// Supplies the files for `use "…"` and `file "…"`. A path is relative to the file that has it,
    /// starting from the script's name, and may lead anywhere: `read` decides what is allowed.
    pub fn files(mut self, read: impl Fn(&Path) -> io::Result<Vec<u8>> + 'static) -> Host {
        self.files = Some(Rc::new(read));
        self
    }

    /// Checks a script as [`Script::compile`] does, but with this host's functions and files.
    pub fn compile(&self, name: &str, text: &str) -> Result<Script> {
        let read_file = |link: script::Link| {
            let Some(read) = &self.files else { return script::no_files(link) };
            let path = &link.path();
            let name = path.display().to_string();
            let unread = |error| Error::usage(format!("cannot read {name}: {error}"));
            decode_bytes(&name, read(path).map_err(unread)?)
        };
        let (hosted, functions) = (self.functions.iter())
            .map(|(name, (arity, function))| ((name.clone(), *arity), function.clone()))
            .unzip();
        let (file, origin) = (decode(name, text.into())?, Origin::Disk(name.into()));
        let given = script::Given { hosted, ..Default::default() };
        let program = script::compile_with(file, origin, &read_file, given, Tests::Skip)?;
        Ok(Script { program, functions })
    }
}

impl Script {
    /// Checks a script. It may use predefined walks, and has no access to files. `name` stands for
    /// the text in errors, as a file's name would.
    ///
    /// ```
    /// let error = sitta::Script::compile("typo.walk", "if laef then stop;").unwrap_err();
    /// assert_eq!(error.to_string(), "unknown name `laef`");
    /// ```
    pub fn compile(name: &str, text: &str) -> Result<Script> {
        Host::default().compile(name, text)
    }
}

impl fmt::Debug for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Host").field(&self.functions.keys()).finish()
    }
}
