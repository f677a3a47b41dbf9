//! Hides the passwords in files, in place.
//!
//! `cargo run -p rxmacro-streaming --example in_place FILE…`
//!
//! The output goes to a temporary file, which takes the original's place only once it is whole. So
//! another hard link to the original keeps the old text.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::ExitCode;

use rxmacro::rewrite;
use tempfile::NamedTempFile;

fn hide_passwords(path: &Path) -> io::Result<usize> {
    let hide =
        rewrite!(r"password=(?<secret>\S+)" => |c| (c.secret != "***").then_some("password=***"));

    // A rename would replace a symbolic link, not the file that it points to.
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    let folder = path.parent().filter(|_| metadata.is_file());
    // In the same folder, because a rename cannot cross file systems. Dropping it deletes it.
    let mut new = NamedTempFile::new_in(folder.ok_or(io::Error::other("this is not a file"))?)?;

    let count = hide.stream(File::open(&path)?, &mut new)?;
    if count > 0 {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(&new, Some(metadata.uid()), Some(metadata.gid()))?;
        }
        new.as_file().set_permissions(metadata.permissions())?;
        new.as_file().sync_all()?;
        new.persist(&path)?;
    }
    Ok(count)
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: in_place FILE…");
        return ExitCode::FAILURE;
    }
    let mut code = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        match hide_passwords(path) {
            Ok(count) => println!("{}: {count} hidden", path.display()),
            Err(error) => {
                eprintln!("error: {}: {error}", path.display());
                code = ExitCode::FAILURE;
            }
        }
    }
    code
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    use super::*;

    fn utf16(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }

    #[test]
    fn the_link_the_permissions_and_the_encoding_stay() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, utf16("\u{FEFF}é password=abc\r\n"))?;
        fs::set_permissions(&file, PermissionsExt::from_mode(0o754))?;
        symlink("file", &link)?;

        assert_eq!(hide_passwords(&link)?, 1);
        assert_eq!(fs::read(&file)?, utf16("\u{FEFF}é password=***\r\n"));
        assert_eq!(fs::metadata(&file)?.mode() & 0o777, 0o754);
        assert!(link.is_symlink());
        Ok(())
    }

    #[test]
    fn without_a_match_or_after_an_error_the_original_stays() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join("file");
        let late_error = ["password=abc\n".repeat(10_000).as_bytes(), b"\xFF"].concat();
        for (text, count) in
            [(b"password=***".to_vec(), Some(0)), (late_error, None), (utf16("password=abc"), None)]
        {
            fs::write(&file, &text)?;
            let inode = fs::metadata(&file)?.ino();
            assert_eq!(hide_passwords(&file).ok(), count);
            assert_eq!((fs::metadata(&file)?.ino(), fs::read(&file)?), (inode, text));
            assert_eq!(fs::read_dir(&folder)?.count(), 1);
        }
        Ok(())
    }
}
