//! Draws one picture of a run: its tree after a chosen step, or the derivation of that step. The
//! pictures that a walk draws itself are in `../picture.rs`.

use rustc_hash::FxHashMap;

use super::{Reading, drawing};
use crate::engine::{Listener, Printed, Scene, Step, Wants};
use crate::error::{Error, Result};
use crate::render::trees::Figure;
use crate::render::{Report, Sink};
use crate::tree::{Label, Node, Place};

/// A function that draws a figure, such as `trees::svg` or `trees::ascii`.
pub type Draw = fn(&Figure) -> Result<String>;

pub struct StepPicture<'a> {
    sink: &'a mut dyn Sink,
    draw: Draw,
    /// The number of the step to draw.
    wanted: u64,
    /// The latest figure up to the wanted step, and the number of its step. A program that is only
    /// text has no figure.
    latest: Option<(Option<Figure>, u64)>,
    /// The scene of the start or the step that comes next.
    scene: Scene,
    /// The derivations that no step has used as a premise yet, by the number of their last step.
    derived: FxHashMap<u64, Node>,
}

impl<'a> StepPicture<'a> {
    /// Step 0 is the start. A run with fewer steps is drawn after its last.
    pub fn new(sink: &'a mut dyn Sink, step: u64, draw: Draw) -> StepPicture<'a> {
        StepPicture {
            sink,
            draw,
            wanted: step,
            latest: None,
            scene: Scene::default(),
            derived: FxHashMap::default(),
        }
    }

    /// The step that is drawn, if the steps began at all.
    #[cfg(feature = "cli")]
    pub fn reached(&self) -> Option<u64> {
        self.latest.as_ref().map(|(_, step)| *step)
    }
}

impl Listener for StepPicture<'_> {
    fn wants(&self) -> Wants {
        Wants { scenes: true, styles: true, ..Reading::wants(Some(Reading::default())) }
    }

    fn scene(&mut self, scene: Scene) {
        self.scene = scene;
    }

    fn start(&mut self, program: &Printed) -> Result<()> {
        self.latest = Some((drawing::figure(program, std::mem::take(&mut self.scene)), 0));
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        let tree = match step.premises {
            _ if step.number > self.wanted => return Ok(()),
            None => drawing::figure(step.after, std::mem::take(&mut self.scene)),
            Some(premises) => {
                let above =
                    Vec::from_iter(premises.iter().filter_map(|it| self.derived.remove(it)));
                let tree = Node::new(Label::symbol(&step.after.text), Place::default(), above);
                self.derived.insert(step.number, tree.clone());
                Some(Figure::plain(&tree))
            }
        };
        self.latest = Some((tree, step.number));
        Ok(())
    }
}

impl Report for StepPicture<'_> {
    fn end(&mut self, _: u64, _: Result<Option<&str>, &Error>) -> Result<()> {
        let Some((tree, step)) = &self.latest else { return Ok(()) };
        let only_text = || Error::usage(format!("step {step} is text, and has no tree to draw"));
        let tree = tree.as_ref().ok_or_else(only_text)?;
        self.sink.write(&((self.draw)(tree)? + "\n"))
    }
}
