//! The enumerators' names, for layers in other languages. Each is the header's, in lower case and
//! without its prefix. C and Rust read the same tables, so no such layer needs one of its own.

use super::arguments::Enumerator;
use super::context::WORKLOADS;
use super::resolve::ilsq_decision::{self, *};
use super::settings::{REDUCTIONS, SEARCHES};
use super::status::{STATUSES, describe, ilsq_status};
use super::success_rates::{FORMULAS, rules};
use crate::c_types::c_char;
use crate::error::{Error, Outcome};
use crate::gnss::resolve::Decision;
use crate::gnss::success::SuccessRate;
use crate::settings::{Reduction, Search};
use core::ffi::CStr;

const DECISIONS: [Enumerator<()>; 5] = [
    (ILSQ_DECISION_FIXED as i32, c"fixed", ()),
    (ILSQ_DECISION_PARTIAL as i32, c"partial", ()),
    (ILSQ_DECISION_WEAK_MODEL as i32, c"weak_model", ()),
    (ILSQ_DECISION_RATIO_TOO_LOW as i32, c"ratio_too_low", ()),
    (ILSQ_DECISION_UNPROVEN as i32, c"unproven", ()),
];

fn name_of<T>(value: i32, table: &[Enumerator<T>]) -> Option<&'static CStr> {
    table.iter().find(|(known, ..)| *known == value).map(|&(_, name, _)| name)
}

fn status_name(value: i32) -> Option<&'static CStr> {
    STATUSES.iter().find(|(known, ..)| *known as i32 == value).map(|&(_, name, _)| name)
}

/// The name of a value of the enum "status", "reduction", "search", "workload", "formula", "rule" or
/// "decision": its enumerator in lower case and without the prefix, such as "lambda", "ok" or
/// "rank_deficient". A static string, or NULL if there is no such enum or value. Except for statuses,
/// the values count up from 0, so a loop that stops at NULL lists them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_enumerator_name(
    enum_name: *const c_char,
    value: i32,
) -> *const c_char {
    if enum_name.is_null() {
        return core::ptr::null();
    }
    let name = match CStr::from_ptr(enum_name).to_bytes() {
        b"status" => status_name(value),
        b"reduction" => name_of(value, &REDUCTIONS),
        b"search" => name_of(value, &SEARCHES),
        b"workload" => name_of(value, &WORKLOADS),
        b"formula" => name_of(value, &FORMULAS),
        b"rule" => name_of(value, &rules(0.0)),
        b"decision" => name_of(value, &DECISIONS),
        _ => None,
    };
    name.map_or(core::ptr::null(), CStr::as_ptr)
}

fn text(name: Option<&'static CStr>) -> &'static str {
    name.and_then(|name| name.to_str().ok()).unwrap_or_default()
}

macro_rules! name_the_choices {
    ($choice:ty, $table:expr) => {
        impl $choice {
            /// Every choice, in the order of the C header.
            pub fn all() -> impl Iterator<Item = Self> {
                $table.into_iter().map(|(.., choice)| choice)
            }

            /// Its name in the C header, in lower case and without the prefix.
            pub fn name(self) -> &'static str {
                text($table.iter().find(|(.., choice)| *choice == self).map(|&(_, name, _)| name))
            }
        }
    };
}

name_the_choices!(Reduction, REDUCTIONS);
name_the_choices!(Search, SEARCHES);
name_the_choices!(SuccessRate, FORMULAS);

impl Decision {
    /// Its name in the C header, in lower case and without the prefix, such as `"weak_model"`.
    pub fn name(self) -> &'static str {
        text(name_of(ilsq_decision::from(self) as i32, &DECISIONS))
    }
}

impl Outcome {
    /// The name of its C status, in lower case and without the prefix, such as `"ok"`.
    pub fn name(self) -> &'static str {
        text(status_name(ilsq_status::from(self) as i32))
    }
}

impl Error {
    /// The name of its C status, in lower case and without the prefix, such as `"not_finite"`.
    pub fn name(self) -> &'static str {
        text(status_name(describe(self).0 as i32))
    }
}
