//! Hides the passwords in files, in place.
//!
//! `cargo run -p rxmacro-streaming --example in_place FILE…`
//!
//! A password is what stands in quotes after `password=` or `password:`, or else the one word after
//! `password=`. If a quote or a brace opens and it is not sure where that ends, the file is refused: a
//! guess would leave a part of the secret, or destroy what follows. Other keys, `--password …`, YAML
//! without quotes and `https://ada:…@host` are not found.
//!
//! The output goes to a temporary file, which takes the original's place only once it is whole. So
//! another hard link to the original keeps the old text. The new file gets the owner, the mode and the
//! extended attributes of the old, or else the old one stays. On Linux those include the access list;
//! other systems keep that apart, and there the new file has the one that its folder gives it.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use rxmacro::{AnyRewriter, ErrorKind, Fails, pattern, rewrite};
use tempfile::NamedTempFile;

const UNSURE: &str = "cannot tell where this password ends; hide it by hand";

pattern! {
    macro key = r#"(?i:password)(?:\\?["'])?\]?\h*[=:]\h*"#;
    // What may follow a closing quote. Before anything else, the quote may as well open a string.
    macro after_quote = r"[\s\x00,;:&)\]}>]|/>|$";
}

static HIDE: AnyRewriter<str, Fails<&str>> = AnyRewriter::new(rewrite!(
    concat!(key!(), r#""\K(?:[^"\\\r\n]|\\.|"")*(?=""#, after_quote!(), ")") => |c| stars(c.0),
    // `\'` is an escape in Python and the end in a shell, so it closes only at the end of a line.
    concat!(key!(), r"'\K(?:[^'\r\n]|(?<!\\)'(?:\\')?')*(?=(?<!\\)'", after_quote!(), "|'(?m:$))")
        => |c| stars(c.0),
    concat!(key!(), r#"(?:\\*["']|\{)"#) => |_| Err::<&str, _>(UNSURE),
    // In a URL, `&` ends a value. Elsewhere it may be a part of one, unless a key follows.
    r#"[?&][\w.\[-]{0,64}(?i:password)\]?=\K[^\s\x00&"'<>][^\s\x00&"<>]*"# => |c| stars(c.0),
    concat!(
        r"(?i:password)\]?(?:=|\h+=\h*)(?!=)\K",
        r#"(?:\\.|[^\s\x00&;"]|[&;](?![\w.-]{1,64}=)|"(?!"#, after_quote!(), "))+"
    ) => |c| stars(c.0),
));

/// Keeps what is empty or hidden already, so that a second run leaves the file alone.
fn stars(secret: &str) -> Option<&'static str> {
    (!matches!(secret, "" | "***")).then_some("***")
}

fn hide_passwords(path: &Path) -> io::Result<usize> {
    // A rename would replace a symbolic link, not the file that it points to.
    let path = fs::canonicalize(path)?;
    let folder = path.parent().filter(|_| path.is_file());
    // In the same folder, because a rename cannot cross file systems. Dropping it deletes it.
    let mut new = NamedTempFile::new_in(folder.ok_or(io::Error::other("this is not a file"))?)?;

    let old = File::open(&path)?;
    let count = HIDE.rewriter().stream(&old, &mut new).map_err(|error| match error.kind() {
        ErrorKind::Io | ErrorKind::Encoding => error.into(),
        // The error's own message quotes the match, which may hold the password.
        _ => io::Error::other(format!("line {}: {UNSURE}", error.line())),
    })?;
    if count > 0 {
        #[cfg(unix)]
        copy_owner_and_attributes(&old, new.as_file())?;
        // Last, because without its access list the same mode may let the whole group in.
        new.as_file().set_permissions(old.metadata()?.permissions())?;
        new.as_file().sync_all()?;
        new.persist(&path)?;
    }
    Ok(count)
}

#[cfg(unix)]
fn copy_owner_and_attributes(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let metadata = old.metadata()?;
    fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;

    let names = match old.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        names => names?,
    };
    // The new file may have some of its own, such as the default access list of its folder.
    for name in new.list_xattr()?.chain(names) {
        let copied = match old.get_xattr(&name)? {
            value if value == new.get_xattr(&name)? => Ok(()),
            Some(value) => new.set_xattr(&name, &value),
            None => new.remove_xattr(&name),
        };
        copied
            .map_err(|error| io::Error::other(format!("cannot keep {name:?} as it is: {error}")))?;
    }
    Ok(())
}

/// Goes through all the files, even if nobody reads the reports: `println!` would panic then.
fn hide_in_all(paths: &[OsString], mut out: impl Write, mut errors: impl Write) -> ExitCode {
    let mut code = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        let _ = match hide_passwords(path) {
            Ok(count) => writeln!(out, "{}: {count} hidden", path.display()),
            Err(error) => {
                code = ExitCode::FAILURE;
                writeln!(errors, "error: {}: {error}", path.display())
            }
        };
    }
    code
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: in_place FILE…");
        return ExitCode::FAILURE;
    }
    hide_in_all(&paths, io::stdout(), io::stderr())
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
    fn all_of_a_password_goes_and_nothing_else() {
        for (text, hidden) in [
            (r#"password="two words" a="b""#, r#"password="***" a="b""#),
            (r#"password="a \" b "" c", d"#, r#"password="***", d"#),
            ("password='it''s \"a b' c", "password='***' c"),
            (r"password='it'\''s a' b", "password='***' b"),
            (r#"password="" password='' a="b""#, r#"password="" password='' a="b""#),
            (r"password=two\ words a", "password=*** a"),
            ("password=a&b;c'd e", "password=*** e"),
            ("password=a&user=b password=c;Host=d", "password=***&user=b password=***;Host=d"),
            ("?password=a&user=b", "?password=***&user=b"),
            ("?password=&user=b", "?password=&user=b"),
            (r#"<a href="?u=1&db_password=a&raw">"#, r#"<a href="?u=1&db_password=***&raw">"#),
            (r#"<a href="?password=a">b</a>"#, r#"<a href="?password=***">b</a>"#),
            ("password=a\0user=b", "password=***\0user=b"),
            (r#"{"log":"password=a","user":"b"}"#, r#"{"log":"password=***","user":"b"}"#),
            (r#"{"db password" : "a", "b": "c"}"#, r#"{"db password" : "***", "b": "c"}"#),
            (r#"password=a"b c"#, "password=*** c"),
            ("password='C:\\dir\\'\r\nuser='b'", "password='***'\r\nuser='b'"),
            ("export DB_PASSWORD=YQ==\r\n", "export DB_PASSWORD=***\r\n"),
            ("password = é\r\npassword =\r\na = b", "password = ***\r\npassword =\r\na = b"),
            ("user[password]=a failed", "user[password]=*** failed"),
            ("if password == a", "if password == a"),
        ] {
            assert_eq!(HIDE.try_replace_all(text).unwrap(), hidden);
            assert_eq!(HIDE.try_replace_into(hidden, &mut String::new()).unwrap(), 0, "{hidden}");
        }
    }

    #[test]
    fn a_value_with_no_sure_end_is_refused_by_its_line_and_not_quoted() -> io::Result<()> {
        let file = NamedTempFile::new()?;
        for line in [
            "password=\"never closed\r\nnext",
            r#"password="a"b"#,
            r"password='C:\dir\' user='b'",
            r"password='a\' b'",
            r#"password="C:\dir\" user="b""#,
            "Password={a b};Host=c",
            r#"{"log":"password=","user":"b"}"#,
            r#"{"log":"password=\"a b\""}"#,
        ] {
            let text = format!("password=a\r\n{line}\r\n");
            fs::write(&file, &text)?;
            let error = hide_passwords(file.path()).expect_err(line);
            assert_eq!(error.to_string(), format!("line 2: {UNSURE}"));
            assert_eq!(fs::read_to_string(&file)?, text);
        }
        Ok(())
    }

    /// As Linux stores it: the owner and user 1234 may read and write, and nobody else.
    #[cfg(target_os = "linux")]
    fn access_list() -> Vec<u8> {
        let entries: [(u16, u16, u32); 5] =
            [(1, 6, !0), (2, 6, 1234), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
        let mut list = 2u32.to_le_bytes().to_vec();
        for (tag, rights, id) in entries {
            list.extend([tag, rights].map(u16::to_le_bytes).concat());
            list.extend(id.to_le_bytes());
        }
        list
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_access_list_and_the_attributes_stay_and_none_is_gained() -> io::Result<()> {
        const ACCESS: &str = "system.posix_acl_access";
        let folder = tempfile::tempdir()?;
        let (listed, plain) = (folder.path().join("listed"), folder.path().join("plain"));
        fs::write(&listed, "password=abc")?;
        fs::write(&plain, "password=abc")?;
        xattr::set(&listed, ACCESS, &access_list())?;
        xattr::set(&listed, "user.origin", b"here")?;

        assert_eq!(hide_passwords(&listed)?, 1);
        assert_eq!(xattr::get(&listed, ACCESS)?, Some(access_list()));
        assert_eq!(xattr::get(&listed, "user.origin")?, Some(b"here".into()));

        xattr::set(folder.path(), "system.posix_acl_default", &access_list())?;
        assert_eq!(hide_passwords(&plain)?, 1);
        assert_eq!(xattr::get(&plain, ACCESS)?, None);
        Ok(())
    }

    #[test]
    fn every_file_is_done_though_the_reports_cannot_be_written() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let paths = ["first", "missing", "last"].map(|name| folder.path().join(name).into());
        let [first, _, last]: &[OsString; 3] = &paths;
        fs::write(first, "password=a")?;
        fs::write(last, "password=b")?;

        let (_, closed) = io::pipe()?;
        assert_eq!(hide_in_all(&paths, &closed, &closed), ExitCode::FAILURE);
        assert_eq!([fs::read(first)?, fs::read(last)?], [b"password=***"; 2]);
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
