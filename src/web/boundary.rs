//! How values, errors, progress and cancellation cross into JavaScript.
//!
//! Data goes as plain objects and typed arrays, and an error as an `Error` with a name. A worker that is computing
//! reads no messages, so cancelling goes through a byte of shared memory.

use crate::error::{Error, Result};
use crate::keys::{Command, Settings};
use crate::model::State;
use crate::progress::{Progress, Stage};
use crate::scenario::{Connection, Scenario};
use js_sys::{Float32Array, Function, Uint32Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::sync::atomic::{AtomicBool, Ordering};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// The page raises this through shared memory, since a busy worker reads no messages.
static CANCELLED: AtomicBool = AtomicBool::new(false);
/// The page watches this, since a panic in the pool would otherwise leave it waiting for ever.
static PANICKED: AtomicBool = AtomicBool::new(false);

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| {
        PANICKED.store(true, Ordering::Relaxed);
        web_sys::console::error_1(&panic.to_string().into());
    }));
}

/// The addresses, in the module's memory, of the byte that cancels and of the one that reports a panic.
#[wasm_bindgen(js_name = flagAddresses)]
pub fn flag_addresses() -> Vec<usize> {
    vec![CANCELLED.as_ptr() as usize, PANICKED.as_ptr() as usize]
}

#[derive(Serialize, Tsify)]
#[serde(transparent)]
pub struct Floats(
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Float32Array")]
    Float32Array,
);

impl Floats {
    /// These, and then some more.
    pub(super) fn joined(&self, more: &Self) -> Self {
        self.0.to_vec().into_iter().chain(more.0.to_vec()).map(f64::from).collect()
    }
}

impl FromIterator<f64> for Floats {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self(values.into_iter().map(|value| value as f32).collect::<Vec<f32>>()[..].into())
    }
}

#[derive(Serialize, Tsify)]
#[serde(transparent)]
pub(super) struct Indices(
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Uint32Array")]
    Uint32Array,
);

impl FromIterator<usize> for Indices {
    fn from_iter<I: IntoIterator<Item = usize>>(values: I) -> Self {
        Self(values.into_iter().map(|value| value as u32).collect::<Vec<u32>>()[..].into())
    }
}

/// A value as JavaScript is given it, with its type for TypeScript.
pub(super) fn to_js<T: Serialize + Tsify>(value: &T) -> Result<Ts<T>> {
    untyped(value).map(Ts::new_unchecked)
}

/// A value whose type the method that returns it must declare.
pub(super) fn untyped(value: &impl Serialize) -> Result<JsValue> {
    serde_wasm_bindgen::to_value(value).map_err(|cause| Error::Failed(cause.to_string()))
}

pub(super) fn from_js<T: DeserializeOwned + Tsify>(value: Ts<T>) -> Result<T> {
    serde_wasm_bindgen::from_value(value.into()).map_err(|cause| Error::Input(cause.to_string()))
}

/// Keys with their texts, such as `[["format", "csv"]]`.
#[derive(Deserialize, Tsify)]
#[serde(transparent)]
pub struct Keys(Vec<(String, String)>);

pub(super) fn settings(command: Command, keys: Ts<Keys>) -> Result<Settings> {
    Settings::read(command, from_js(keys)?.0)
}

/// What is asked of the engine. A route is taken from the last set, and a transfer from the last list.
#[derive(Deserialize, Tsify)]
pub struct Order {
    command: String,
    /// As JSON.
    scenario: String,
    /// Further keys, with their texts.
    keys: Vec<(String, String)>,
    /// The very connection to fly, in place of the key `select`.
    #[tsify(optional)]
    connection: Option<Connection>,
}

impl Order {
    pub fn read(order: Ts<Self>) -> Result<(Settings, Option<Connection>)> {
        let Self { command, scenario, keys, connection } = from_js(order)?;
        Ok((Settings::read_over(Scenario::from_json(&scenario)?, command.parse()?, keys)?, connection))
    }
}

/// x, y and z of each sample.
pub(super) fn positions<'a>(samples: impl IntoIterator<Item = &'a (f64, State)>) -> Floats {
    samples.into_iter().flat_map(|(_, state)| [state.x, state.y, state.z]).collect()
}

/// The table of keys as JSON, with the commands that are whole flights. The types of the packages are made from it.
#[wasm_bindgen(js_name = keyTable)]
pub fn key_table() -> String {
    let flights: Vec<&Command> = Command::ALL.iter().filter(|command| command.is_whole_flight()).collect();
    serde_json::json!({ "keys": Settings::keys(), "commands": Command::ALL, "flights": flights }).to_string()
}

/// Gives a value to a callback, whose own failure is not the computation's.
pub(super) fn deliver(callback: &Function, value: &impl Serialize) {
    if let Ok(value) = untyped(value) {
        let _ = callback.call1(&JsValue::NULL, &value);
    }
}

#[wasm_bindgen(typescript_custom_section)]
const CALLBACKS: &str = "export type OnProgress = (report: Report) => void;";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(extends = Function, typescript_type = "OnProgress")]
    pub type OnProgress;
    #[wasm_bindgen(extends = Function, typescript_type = "(picture: Picture) => void")]
    pub type OnPicture;
    #[wasm_bindgen(extends = Function, typescript_type = "(view: EndView) => void")]
    pub type OnView;
    #[wasm_bindgen(extends = Function, typescript_type = "(list: TransferList) => void")]
    pub type OnList;
    #[wasm_bindgen(extends = Function, typescript_type = "(budget: Budget) => void")]
    pub type OnBudget;
}

#[derive(Serialize, Tsify)]
struct Report {
    label: &'static str,
    fraction: f64,
}

/// Does some work that reports to a callback and can be cancelled.
pub(super) fn watched<T>(on_progress: &OnProgress, work: impl FnOnce(&Progress) -> T) -> T {
    let listener = |stage: Stage, fraction| deliver(on_progress, &Report { label: stage.label(), fraction });
    work(&Progress::default().with_listener(&listener).cancelled_by(&CANCELLED))
}

impl From<Error> for JsValue {
    /// An `Error` whose name is the variant's, and whose advice is spelled for a link instead of a command line.
    fn from(error: Error) -> Self {
        let message =
            ["energy", "jacobi", "jacobi-convention"].iter().fold(error.to_string(), |message, key| {
                message.replace(&format!("--{key} "), &format!("{key}="))
            });
        let message = message
            .replace("--columns ", "")
            .replace("with --mass-ratio or --system", "as a mass ratio or a system");
        let thrown = js_sys::Error::new(&message);
        thrown.set_name(match error {
            Error::Input(_) => "InputError",
            Error::OutOfReach(_) => "OutOfReachError",
            Error::File(_) => "FileError",
            Error::Failed(_) => "FailedError",
            Error::Cancelled => "AbortError",
        });
        thrown.into()
    }
}
