//! A tokio task that rewrites from an `AsyncRead` to an `AsyncWrite`, as a proxy would.
//!
//! `cargo run -p rxmacro-streaming --example task` makes the links on standard input secure.

use std::io;
use std::process::ExitCode;

use rxmacro::rewrite;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};

async fn secure_links(
    mut input: impl AsyncRead + Unpin,
    mut output: impl AsyncWrite + Unpin,
) -> io::Result<usize> {
    let mut chunks = rewrite!(r"\bhttp://" => "https://").chunks();
    let (mut buffer, mut decided) = (vec![0; 16 << 10], Vec::new());
    while let len @ 1.. = input.read(&mut buffer).await? {
        let pushed = chunks.push(&buffer[..len], &mut decided);
        send(&mut decided, &mut output).await?;
        pushed?;
    }
    let finished = chunks.finish(&mut decided);
    send(&mut decided, &mut output).await?;
    let count = finished?;
    output.shutdown().await?;
    Ok(count)
}

/// Called also after an error of the rule, since the text before that is good.
async fn send(decided: &mut Vec<u8>, output: &mut (impl AsyncWrite + Unpin)) -> io::Result<()> {
    output.write_all(decided).await?;
    decided.clear();
    output.flush().await
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    let task = tokio::spawn(secure_links(tokio::io::stdin(), tokio::io::stdout()));
    match task.await.expect("the task does not panic") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

#[tokio::test]
async fn a_match_may_lie_across_reads_and_nothing_waits_for_the_end() -> io::Result<()> {
    let ((mut client, input), (output, mut server)) = (tokio::io::duplex(3), tokio::io::duplex(99));
    let task = tokio::spawn(secure_links(input, output));

    client.write_all("é http://a ht".as_bytes()).await?;
    let mut early = [0; 13];
    server.read_exact(&mut early).await?;
    assert_eq!(early, "é https://a ".as_bytes());

    client.write_all(b"tp://b http:").await?;
    drop(client);
    let mut rest = String::new();
    server.read_to_string(&mut rest).await?;
    assert_eq!((&*rest, task.await??), ("https://b http:", 2));
    Ok(())
}

#[tokio::test]
async fn the_text_before_an_error_is_sent() {
    let mut output = Vec::new();
    let error = secure_links(&b"http://a \xFF"[..], &mut output).await.unwrap_err();
    assert_eq!((error.kind(), &*output), (io::ErrorKind::InvalidData, &b"https://a "[..]));
}
