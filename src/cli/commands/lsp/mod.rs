//! `sitta lsp`: the checker and the formatter, for an editor.

mod answers;
mod documents;
mod manual;
mod positions;
mod wire;

use std::io::{self, BufRead};

use clap::Args;
use serde_json::{Value, json};

use crate::error::{Error, ErrorKind, Result};
use answers::At;
use documents::Documents;

/// The error codes of JSON-RPC.
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMETERS: i32 = -32602;

#[derive(Args)]
#[command(after_help = "An editor starts this, and talks to it on standard input and output.")]
pub struct Lsp {
    /// Some editors give this. It changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn execute(&self) -> Result<()> {
        match serve(&mut io::stdin().lock(), &mut io::stdout().lock()) {
            Ok(true) => Ok(()),
            Ok(false) => Err(Error::new(ErrorKind::Failed, "the editor left without `shutdown`")),
            Err(error) => Err(Error::usage(format!("cannot talk to the editor: {error}"))),
        }
    }
}

/// Answers until the editor leaves, and says whether it did so in good order.
fn serve(input: &mut impl BufRead, output: &mut impl io::Write) -> io::Result<bool> {
    let (mut documents, mut is_shut_down) = (Documents::default(), false);
    while let Some(message) = wire::read(input)? {
        let parameters = &message["params"];
        match (message["method"].as_str(), message.get("id")) {
            (Some(method), Some(id)) => {
                is_shut_down |= method == "shutdown";
                let response = match respond(method, parameters, &documents) {
                    Ok(result) => json!({"id": id, "result": result}),
                    Err((code, why)) => json!({"id": id, "error": {"code": code, "message": why}}),
                };
                wire::write(output, response)?;
            }
            (Some("exit"), None) => break,
            (Some(method), None) => {
                for diagnostics in take_note(method, parameters, &mut documents).unwrap_or_default()
                {
                    let method = "textDocument/publishDiagnostics";
                    wire::write(output, json!({"method": method, "params": diagnostics}))?;
                }
            }
            (None, _) => {}
        }
    }
    Ok(is_shut_down)
}

/// The result of a request, or else an error's code and message.
fn respond(
    method: &str,
    parameters: &Value,
    documents: &Documents,
) -> Result<Value, (i32, String)> {
    let lacking = |what| (INVALID_PARAMETERS, format!("`{method}` needs {what}"));
    let uri = parameters["textDocument"]["uri"].as_str().ok_or_else(|| lacking("a document"));
    let at = || {
        let position = positions::read(&parameters["position"]);
        Ok(At { uri: uri.clone()?, position: position.ok_or_else(|| lacking("a position"))? })
    };
    let answer = match method {
        "initialize" => Some(introduction()),
        "shutdown" => None,
        "textDocument/hover" => answers::hover(documents, at()?),
        "textDocument/definition" => answers::definition(documents, at()?),
        "textDocument/completion" => answers::completions(documents, at()?),
        "textDocument/formatting" => documents.file(uri?).and_then(answers::formatting),
        "textDocument/semanticTokens/full" => documents.file(uri?).map(answers::tokens),
        _ => return Err((METHOD_NOT_FOUND, format!("there is no `{method}`"))),
    };
    Ok(answer.unwrap_or_default())
}

/// Gives the diagnostics that may have changed. A script's change is also one for those that use it.
fn take_note(method: &str, parameters: &Value, documents: &mut Documents) -> Option<Vec<Value>> {
    let (document, mut closed) = (&parameters["textDocument"], None);
    let uri = document["uri"].as_str()?;
    match method {
        "textDocument/didOpen" => documents.set(uri, document["text"].as_str()?),
        "textDocument/didChange" => {
            documents.set(uri, parameters["contentChanges"].as_array()?.last()?["text"].as_str()?);
        }
        "textDocument/didClose" => {
            documents.close(uri);
            closed = Some((uri, Vec::new()));
        }
        "textDocument/didSave" => {}
        _ => return None,
    }
    let open = documents.uris().map(|uri| (uri, answers::diagnostics(documents, uri)));
    let published = |(uri, diagnostics)| json!({"uri": uri, "diagnostics": diagnostics});
    Some(closed.into_iter().chain(open).map(published).collect())
}

fn introduction() -> Value {
    const WHOLE_TEXT: u8 = 1;
    let legend = json!({"tokenTypes": answers::TOKEN_TYPES, "tokenModifiers": []});
    json!({
        "capabilities": {
            "textDocumentSync": WHOLE_TEXT,
            "hoverProvider": true,
            "completionProvider": {},
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "semanticTokensProvider": {"legend": legend, "full": true},
        },
        "serverInfo": {"name": "sitta", "version": env!("CARGO_PKG_VERSION")},
    })
}
