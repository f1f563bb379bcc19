//! `sitta lsp`: the checker and the formatter, for an editor. It follows version 3.17 of the Language
//! Server Protocol, and answers one message at a time.
//!
//! This file has the protocol's life cycle, and sends each request to the file that answers it.
//! `wire.rs` reads and writes messages, and `documents.rs` holds the texts that are open. Nothing
//! else is kept between messages: each request loads the script anew, as `sitta check` would.

mod appearance;
mod diagnostics;
mod documents;
mod lookup;
mod positions;
mod references;
mod wire;

use std::io::{self, BufRead, Write};

use clap::Args;
use serde_json::{Value, json};

use crate::error::{Error, ErrorKind, Result};
use documents::{At, Documents};

/// The protocol's error codes.
const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMETERS: i32 = -32602;
const NOT_INITIALIZED: i32 = -32002;
const REQUEST_FAILED: i32 = -32803;

/// The result of a request, or else an error's code and message.
type Outcome = Result<Value, (i32, String)>;

#[derive(Args)]
#[command(after_help = "An editor starts this, and talks to it on standard input and output.")]
pub struct Lsp {
    /// Some editors give this. It changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Default)]
struct Server {
    stage: Stage,
    documents: Documents,
    /// Whether the editor can watch files for us, and report changes to those that are not open.
    can_watch: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Starting,
    Running,
    ShutDown,
}

impl Lsp {
    pub fn execute(&self) -> Result<()> {
        let mut server = Server::default();
        match server.serve(&mut io::stdin().lock(), &mut io::stdout().lock()) {
            Ok(()) if server.stage == Stage::ShutDown => Ok(()),
            Ok(()) => Err(Error::new(ErrorKind::Failed, "the editor left without `shutdown`")),
            Err(error) => Err(Error::usage(format!("cannot talk to the editor: {error}"))),
        }
    }
}

impl Server {
    /// Answers until the editor leaves.
    fn serve(&mut self, input: &mut impl BufRead, output: &mut impl Write) -> io::Result<()> {
        while let Some(message) = wire::read(input)? {
            let replies = match &message {
                Err(why) => vec![response(&Value::Null, Err((PARSE_ERROR, why.clone())))],
                Ok(message) if message["method"] == "exit" => break,
                Ok(message) => self.receive(message),
            };
            replies.into_iter().try_for_each(|reply| wire::write(output, reply))?;
        }
        Ok(())
    }

    fn receive(&mut self, message: &Value) -> Vec<Value> {
        let parameters = &message["params"];
        match (message["method"].as_str(), message.get("id")) {
            (Some(method), Some(id)) => vec![response(id, self.respond(method, parameters))],
            (Some(method), None) if self.stage == Stage::Running => {
                self.notified(method, parameters).unwrap_or_default()
            }
            (Some(_), None) => Vec::new(),
            // The editor has answered the request to watch files.
            (None, _) if message.get("result").or(message.get("error")).is_some() => Vec::new(),
            (None, _) => vec![response(
                &message["id"],
                Err((INVALID_REQUEST, "a message has no method".into())),
            )],
        }
    }

    fn respond(&mut self, method: &str, parameters: &Value) -> Outcome {
        match (self.stage, method) {
            (Stage::Starting, "initialize") => Ok(self.initialize(parameters)),
            (Stage::Starting, _) => Err((NOT_INITIALIZED, "`initialize` must come first".into())),
            (Stage::Running, "initialize") => {
                Err((INVALID_REQUEST, "`initialize` comes only once".into()))
            }
            (Stage::Running, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Running, _) => answer(method, parameters, &self.documents),
            (Stage::ShutDown, _) => {
                Err((INVALID_REQUEST, "only `exit` may follow `shutdown`".into()))
            }
        }
    }

    fn initialize(&mut self, parameters: &Value) -> Value {
        const WHOLE_TEXT: u8 = 1;
        let folders =
            parameters["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
        for root in folders.chain([&parameters["rootUri"]]).filter_map(Value::as_str) {
            self.documents.add_root(root);
        }
        let watching = &parameters["capabilities"]["workspace"]["didChangeWatchedFiles"];
        (self.stage, self.can_watch) = (Stage::Running, watching["dynamicRegistration"] == true);
        let legend = json!({"tokenTypes": appearance::TOKEN_TYPES, "tokenModifiers": []});
        json!({
            "capabilities": {
                "textDocumentSync": {"openClose": true, "change": WHOLE_TEXT, "save": true},
                "hoverProvider": true,
                "completionProvider": {"triggerCharacters": [".", "~"]},
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": true,
                "documentSymbolProvider": true,
                "codeActionProvider": true,
                "documentFormattingProvider": true,
                "semanticTokensProvider": {"legend": legend, "full": true},
            },
            "serverInfo": {"name": "sitta", "version": env!("CARGO_PKG_VERSION")},
        })
    }

    /// Gives the messages that a notification calls for. A change to one script may change the
    /// diagnostics of any that uses it, so all are published anew.
    fn notified(&mut self, method: &str, parameters: &Value) -> Option<Vec<Value>> {
        let (document, documents, mut closed) =
            (&parameters["textDocument"], &mut self.documents, None);
        let uri = document["uri"].as_str();
        match method {
            "initialized" => return self.can_watch.then(|| vec![request_to_watch()]),
            "textDocument/didOpen" => documents.set(uri?, document["text"].as_str()?),
            "textDocument/didChange" => {
                documents
                    .set(uri?, parameters["contentChanges"].as_array()?.last()?["text"].as_str()?);
            }
            "textDocument/didClose" => {
                documents.close(uri?);
                closed = Some((uri?, Vec::new()));
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            _ => return None,
        }
        let open = documents.uris().map(|uri| (uri, diagnostics::diagnostics(documents, uri)));
        let published = |(uri, diagnostics)| {
            let parameters = json!({"uri": uri, "diagnostics": diagnostics});
            json!({"method": "textDocument/publishDiagnostics", "params": parameters})
        };
        Some(closed.into_iter().chain(open).map(published).collect())
    }
}

/// Answers a request about a document.
fn answer(method: &str, parameters: &Value, documents: &Documents) -> Outcome {
    let lacking = |what| (INVALID_PARAMETERS, format!("`{method}` needs {what}"));
    let uri = parameters["textDocument"]["uri"].as_str().ok_or_else(|| lacking("a document"));
    let at = || {
        let position = positions::read(&parameters["position"]);
        Ok(At { uri: uri.clone()?, position: position.ok_or_else(|| lacking("a position"))? })
    };
    let answer = match method.strip_prefix("textDocument/").unwrap_or_default() {
        "hover" => lookup::hover(documents, at()?),
        "definition" => lookup::definition(documents, at()?),
        "completion" => lookup::completions(documents, at()?),
        "documentSymbol" => lookup::symbols(documents, uri?),
        "references" => references::references(
            documents,
            at()?,
            parameters["context"]["includeDeclaration"] != false,
        ),
        "rename" => {
            let name = parameters["newName"].as_str().ok_or_else(|| lacking("a new name"))?;
            Some(references::rename(documents, at()?, name).map_err(|why| (REQUEST_FAILED, why))?)
        }
        "codeAction" => Some(diagnostics::quick_fixes(documents, uri?, &parameters["range"])),
        "formatting" => documents.file(uri?).and_then(appearance::formatting),
        "semanticTokens/full" => documents.file(uri?).map(appearance::tokens),
        _ => return Err((METHOD_NOT_FOUND, format!("there is no `{method}`"))),
    };
    Ok(answer.unwrap_or_default())
}

fn response(id: &Value, outcome: Outcome) -> Value {
    match outcome {
        Ok(result) => json!({"id": id, "result": result}),
        Err((code, why)) => json!({"id": id, "error": {"code": code, "message": why}}),
    }
}

fn request_to_watch() -> Value {
    let options = json!({"watchers": [{"globPattern": "**/*.walk"}]});
    let method = "workspace/didChangeWatchedFiles";
    let registration = json!({"id": "scripts", "method": method, "registerOptions": options});
    let parameters = json!({"registrations": [registration]});
    json!({"id": "watch", "method": "client/registerCapability", "params": parameters})
}
