//! `sitta lsp`: the checker and the formatter, for an editor.

mod answers;
mod documents;
mod manual;
mod positions;

use std::io::{self, BufRead};

use clap::Args;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notified, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{self as lsp, OneOf};

use crate::error::{Error, ErrorKind, Result};
use documents::Documents;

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
    while let Some(message) = Message::read(input)? {
        match message {
            Message::Request(request) => {
                is_shut_down |= request.method == asked::Shutdown::METHOD;
                Message::from(respond(request, &documents)).write(output)?;
            }
            Message::Notification(it) if it.method == notified::Exit::METHOD => break,
            Message::Notification(notification) => {
                for diagnostics in take_note(notification, &mut documents).unwrap_or_default() {
                    let method = notified::PublishDiagnostics::METHOD.into();
                    Message::from(Notification::new(method, diagnostics)).write(output)?;
                }
            }
            Message::Response(_) => {}
        }
    }
    Ok(is_shut_down)
}

fn respond(request: Request, documents: &Documents) -> Response {
    fn answer<R: asked::Request>(
        request: Request,
        of: impl FnOnce(R::Params) -> R::Result,
    ) -> Response {
        match serde_json::from_value(request.params) {
            Ok(parameters) => Response::new_ok(request.id, of(parameters)),
            Err(error) => {
                Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string())
            }
        }
    }
    match &*request.method.clone() {
        asked::Initialize::METHOD => Response::new_ok(request.id, introduction()),
        asked::Shutdown::METHOD => Response::new_ok(request.id, ()),
        asked::HoverRequest::METHOD => answer::<asked::HoverRequest>(request, |it| {
            answers::hover(documents, &it.text_document_position_params)
        }),
        asked::GotoDefinition::METHOD => answer::<asked::GotoDefinition>(request, |it| {
            answers::definition(documents, &it.text_document_position_params).map(Into::into)
        }),
        asked::Completion::METHOD => answer::<asked::Completion>(request, |it| {
            answers::completions(documents, &it.text_document_position).map(Into::into)
        }),
        asked::Formatting::METHOD => answer::<asked::Formatting>(request, |it| {
            answers::formatting(documents.file(&it.text_document.uri)?)
        }),
        asked::SemanticTokensFullRequest::METHOD => {
            answer::<asked::SemanticTokensFullRequest>(request, |it| {
                Some(answers::tokens(documents.file(&it.text_document.uri)?).into())
            })
        }
        method => Response::new_err(
            request.id,
            ErrorCode::MethodNotFound as i32,
            format!("there is no `{method}`"),
        ),
    }
}

/// Gives the diagnostics that may have changed. A script's change is also one for those that use it.
fn take_note(
    notification: Notification,
    documents: &mut Documents,
) -> Option<Vec<lsp::PublishDiagnosticsParams>> {
    let (mut closed, parameters) = (None, notification.params);
    match &*notification.method {
        notified::DidOpenTextDocument::METHOD => {
            let it: lsp::DidOpenTextDocumentParams = serde_json::from_value(parameters).ok()?;
            documents.set(it.text_document.uri, it.text_document.text);
        }
        notified::DidChangeTextDocument::METHOD => {
            let mut it: lsp::DidChangeTextDocumentParams =
                serde_json::from_value(parameters).ok()?;
            documents.set(it.text_document.uri, it.content_changes.pop()?.text);
        }
        notified::DidCloseTextDocument::METHOD => {
            let it: lsp::DidCloseTextDocumentParams = serde_json::from_value(parameters).ok()?;
            documents.close(&it.text_document.uri);
            closed = Some((it.text_document.uri, Vec::new()));
        }
        notified::DidSaveTextDocument::METHOD => {}
        _ => return None,
    }
    let open = documents.uris().map(|uri| (uri.clone(), answers::diagnostics(documents, uri)));
    let published = |(uri, diagnostics)| lsp::PublishDiagnosticsParams::new(uri, diagnostics, None);
    Some(closed.into_iter().chain(open).map(published).collect())
}

fn introduction() -> lsp::InitializeResult {
    let tokens = lsp::SemanticTokensOptions {
        legend: lsp::SemanticTokensLegend {
            token_types: answers::TOKEN_TYPES.into(),
            token_modifiers: Vec::new(),
        },
        full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let capabilities = lsp::ServerCapabilities {
        text_document_sync: Some(lsp::TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        completion_provider: Some(Default::default()),
        document_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(tokens.into()),
        ..Default::default()
    };
    let server =
        lsp::ServerInfo { name: "sitta".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
    lsp::InitializeResult { capabilities, server_info: Some(server) }
}
