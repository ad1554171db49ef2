//! Runs the `ajar` command, and judges how it ended.
#![allow(dead_code, reason = "each user needs some of these")]

use std::process::Command;

use serde_json::Value;

pub fn ajar() -> Command {
    Command::new(env!("CARGO_BIN_EXE_ajar"))
}

/// What a run prints. It must succeed.
pub fn printed(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

pub fn text(command: &mut Command) -> String {
    String::from_utf8(printed(command)).unwrap()
}

pub fn json(command: &mut Command) -> Value {
    serde_json::from_slice(&printed(command)).unwrap()
}

/// The run exits with `code`, prints nothing, and names `cause` among its errors.
pub fn assert_refused(command: &mut Command, code: i32, cause: &str) {
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(code), 0), "{command:?}: {said}");
    assert!(said.contains(cause), "{command:?} does not name {cause}: {said}");
}
