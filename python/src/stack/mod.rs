//! Stacks of problems. They are solved piece by piece, each in one call of the library.

mod answers;
mod forms;
mod lent;
mod operand;

pub use answers::Answers;
pub use operand::Stacked;

use crate::errors::Fault;
use crate::results::Tally;
use crate::watch::Watched;
use answers::Sheet;
use forms::{Boxes, Buffers, Cut, Form};
use ilsq::Error;
use operand::Operand;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// The sets and the clip of soft output.
pub type Soft = (Vec<u32>, f64);

/// The names of the `arguments` tell the problem form.
pub fn solve(
    py: Python,
    arguments: &[Stacked],
    (count, soft): (usize, Option<Soft>),
    mut answers: Answers,
    mut call: Watched,
) -> PyResult<Tally> {
    let operands: Vec<_> = arguments.iter().map(Stacked::operand).collect();
    let (form, matrix) = match operands[..] {
        [w, x_hat] if w.name == "w" => (Form::Quadratic { w, x_hat }, "w"),
        [a, y] => (Form::Standard { a, y }, "a"),
        [a, b, y] if b.name == "b" => (Form::Mixed { a, b, y }, "[a b]"),
        [a, y, alpha] => (Form::Ellipsoid { a, y, alpha }, "a"),
        [a, y, lower, upper] => match (Boxes { a, y, lower, upper }, &soft) {
            (boxes, None) => (Form::Box(boxes), a.name),
            (boxes, Some((sets, clip))) => (Form::Costs { boxes, sets, clip: *clip }, a.name),
        },
        _ => return Err(PyTypeError::new_err("no problem form has these arguments")),
    };
    let exception = |fault: Fault| fault.about(matrix, operands[0].rows);
    let mut sheet = answers.sheet();
    call.hide_objective();
    let nodes = call.detached(py, |call| in_pieces(call, (&form, &operands), count, &mut sheet))?;
    Ok(Tally {
        nodes: nodes.map_err(exception)?,
        names: sheet.names,
        refusal: sheet.refusal.map(|(problem, fault)| (problem, exception(fault).into_value(py))),
    })
}

/// Returns the nodes.
fn in_pieces(
    call: &mut Watched,
    (form, operands): (&Form, &[Operand]),
    count: usize,
    sheet: &mut Sheet,
) -> Result<u64, Fault> {
    let (Cut { run, most }, problems) = (form.cut(count), sheet.problems());
    let (mut buffers, mut first, mut nodes) = (Buffers::default(), 0, 0);
    while first < problems {
        if first > 0 && call.between_pieces(nodes).is_break() {
            if !call.has_exception() {
                sheet.abandon(first..problems);
            }
            break;
        }
        let piece = first..(first + most).min((first / run + 1) * run);
        first = piece.end;
        match form.solve(&mut call.context, (&piece, count), &mut buffers, sheet) {
            Ok(()) => nodes += call.context.report().nodes,
            Err(fault) => sheet.refuse(piece, fault),
        }
        if let Some(fault) = sheet.new_faults.drain(..).find(|&it| is_common(it, operands)) {
            return Err(fault);
        }
    }
    Ok(nodes)
}

/// Whether the fault lies in what the caller gave for all problems, so that the whole call is refused.
fn is_common(fault: Fault, operands: &[Operand]) -> bool {
    let are_shared = |names: &[&str]| {
        operands.iter().filter(|it| names.contains(&it.name)).all(|it| it.is_shared)
    };
    let is_box = operands.iter().any(|it| it.name == "lower");
    match fault {
        Fault::Asymmetry(_) | Fault::Library(Error::NotPositiveDefinite(_)) => are_shared(&["w"]),
        Fault::Library(Error::NotFinite(name, _) | Error::BadRadius(name)) => {
            match name.to_string().as_str() {
                "a" => are_shared(&["a", "h"]),
                name => are_shared(&[name]),
            }
        }
        Fault::Library(Error::EmptyBox(_)) => are_shared(&["lower", "upper"]),
        Fault::Library(Error::Underdetermined) if !is_box => true,
        Fault::Library(Error::RankDeficient(_) | Error::Underdetermined) => {
            are_shared(&["a", "b", "h", "lower", "upper"])
        }
        Fault::Library(Error::NotRepresentable) => false,
        Fault::Library(_) => true,
    }
}
