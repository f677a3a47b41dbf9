//! A crate such as a user would write, for what can be measured only by compiling it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use rxmacro_harness::Result;

const BENCHES: &str = env!("CARGO_MANIFEST_DIR");

pub struct Project {
    folder: PathBuf,
}

/// The line of a manifest for a package whose folder is given from that of the benchmarks.
pub fn local(package: &str, folder: &str) -> String {
    format!("{package} = {{ path = {:?} }}\n", Path::new(BENCHES).join(folder))
}

impl Project {
    pub fn new(name: &str, dependencies: &str) -> Result<Project> {
        let folder = Path::new(BENCHES).join("target/projects").join(name);
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n\
             [profile.release]\nstrip = true\n[dependencies]\n{dependencies}"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        // So that the peers have the versions that they have in the other tables.
        fs::copy(Path::new(BENCHES).join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Project { folder })
    }

    pub fn write(&self, program: &str) -> Result<()> {
        Ok(fs::write(self.folder.join("src/main.rs"), program)?)
    }

    pub fn cargo(&self, arguments: &[&str]) -> Command {
        let mut cargo = Command::new("cargo");
        cargo.arg("-q").args(arguments).current_dir(&self.folder);
        cargo.env("CARGO_TARGET_DIR", "target").env("CARGO_INCREMENTAL", "0");
        cargo
    }

    pub fn run(&self, arguments: &[&str]) -> Result<()> {
        if self.cargo(arguments).status()?.success() {
            return Ok(());
        }
        Err(format!("`cargo {}` failed in {}", arguments.join(" "), self.folder.display()).into())
    }

    /// What a release build makes.
    pub fn binary(&self) -> PathBuf {
        self.folder.join(format!("target/release/user{}", env::consts::EXE_SUFFIX))
    }
}
