//! Cargo's build script: minifies the shaders for the explorer, and puts the built site into an installed or a release
//! build of the command, for `ajar serve`.
//!
//! A checkout or a packaged crate has the site in `dist`. `cargo install --git` has none, so it is built here. No other
//! build starts that, since it needs Node.js and takes many minutes.

mod minify;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

fn copy_sources(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        if !path.is_dir() {
            fs::copy(path, to.join(name))?;
        } else if name != ".git" && name != "target" {
            copy_sources(&path, &to.join(name))?;
        }
    }
    Ok(())
}

/// Builds in a copy, as Cargo's own must not change. Returns the site's folder.
fn build_site(root: &Path, out: &Path) -> Result<PathBuf, Box<dyn Error>> {
    let copy = out.join("checkout");
    copy_sources(root, &copy)?;
    let mut build = Command::new("bash");
    build.arg("scripts/build").current_dir(&copy);
    // What Cargo says about this build must not reach that one, which is for another target and may need another Rust.
    let is_about_this_build = |name: &str| {
        let is_listed = ["RUSTC", "RUSTDOC", "CARGO", "CARGO_TARGET_DIR", "CARGO_ENCODED_RUSTFLAGS"].contains(&name);
        is_listed || name.starts_with("CARGO_FEATURE_") || name.starts_with("CARGO_CFG_")
    };
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_about_this_build)) {
        build.env_remove(name);
    }
    if !build.status().is_ok_and(|status| status.success()) {
        eprintln!(
            "error: the explorer did not build. It needs bash and Node.js 20; AJAR_NO_SITE=1 installs without it"
        );
        std::process::exit(1);
    }
    Ok(copy.join("dist"))
}

fn read_folder(folder: &Path) -> io::Result<Vec<(PathBuf, String)>> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(read_folder(&path)?);
        } else {
            files.push((path.clone(), fs::read_to_string(path)?));
        }
    }
    Ok(files)
}

fn write_shaders(root: &Path, out: &Path) -> io::Result<()> {
    let (paths, shaders): (Vec<_>, Vec<_>) = read_folder(&root.join("shaders"))?.into_iter().unzip();
    // What the renderer names or splices in, it has between quotation marks.
    let renderer = read_folder(&root.join("src/render"))?;
    let lines = renderer.iter().flat_map(|(_, text)| text.lines());
    let quoted: Vec<&str> = lines.filter_map(|line| Some(line.split_once('"')?.1.rsplit_once('"')?.0)).collect();
    for (path, text) in paths.iter().zip(minify::minify(&shaders, &quoted.join(" "))) {
        fs::write(out.join(path.file_name().unwrap_or_default()), text)?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=AJAR_NO_SITE");
    if env::var("TARGET")? == "wasm32-unknown-unknown" {
        // wasm-bindgen reads this section, which `strip` would drop.
        println!("cargo::rustc-link-arg-bins=--keep-section=target_features");
        if env::var("PROFILE")? == "release" {
            // They tell the bundler what refers to what, so that it can split the program.
            println!("cargo::rustc-link-arg-bin=ajar-webgpu=--emit-relocs");
        }
    }
    let [root, out] =
        ["CARGO_MANIFEST_DIR", "OUT_DIR"].map(|name| PathBuf::from(env::var_os(name).unwrap_or_default()));
    let is_set = |name| env::var_os(name).is_some();
    if is_set("CARGO_FEATURE_WEB") {
        write_shaders(&root, &out)?;
    }
    // Cargo marks the sources that it has fetched or packaged, and a dependency is never the primary package.
    let is_cargos = [".cargo-ok", "Cargo.toml.orig"].iter().any(|mark| root.join(mark).exists());
    let is_installing = is_cargos && option_env!("CARGO_PRIMARY_PACKAGE").is_some();
    let is_final = is_installing || env::var("PROFILE")? == "release";
    let is_wanted = is_final && is_set("CARGO_FEATURE_CLI") && !is_set("AJAR_NO_SITE");

    let site = if is_wanted && root.join("dist/index.html").is_file() {
        println!("cargo::rerun-if-changed=dist/index.html");
        Some(root.join("dist"))
    } else {
        (is_wanted && is_installing).then(|| build_site(&root, &out)).transpose()?
    };
    let mut entries = Vec::new();
    for entry in site.map(fs::read_dir).transpose()?.into_iter().flatten() {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        entries.push(format!("({name:?}, include_bytes!({path:?})),"));
    }
    entries.sort();
    Ok(fs::write(out.join("site.rs"), format!("&[{}]", entries.concat()))?)
}
