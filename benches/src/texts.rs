//! The texts: read from a corpus folder, or made up in the same shapes.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use rxmacro_harness::Result;

pub struct Texts {
    pub english: String,
    pub russian: String,
    pub html: String,
    pub job_log: String,
    pub ssh_log: String,
}

impl Texts {
    pub fn read(folder: &Path) -> Result<Texts> {
        let read = |name| {
            let path = folder.join(name);
            fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))
        };
        Ok(Texts {
            english: read("sherlock.txt")?,
            russian: read("russian.txt")?,
            html: read("book.html")?,
            job_log: read("Hadoop.log")?,
            ssh_log: read("OpenSSH.log")?,
        })
    }

    pub fn made() -> Texts {
        const ENGLISH: &str = "the the of and a to in that it was I he had not upon which little window, morning. \
                               letter street; remarked nothing some there would Holmes could very door matter";
        const RUSSIAN: &str =
            "и в не что он на я с как это было, утро. письмо окно сказал ничего очень дверь";
        let mut rng = Rng::with_seed(1);
        let mut lines = |count, line: &dyn Fn(&mut Rng) -> String| {
            (0..count).map(|_| line(&mut rng) + "\r\n").collect()
        };
        let words = |rng: &mut Rng, from: &str, count| {
            let from: Vec<_> = from.split(' ').collect();
            (0..rng.usize(1..count))
                .map(|_| from[rng.usize(..from.len())])
                .collect::<Vec<_>>()
                .join(" ")
        };
        Texts {
            english: lines(12_000, &|rng| words(rng, ENGLISH, 20)),
            russian: lines(12_000, &|rng| words(rng, RUSSIAN, 14)),
            html: lines(12_000, &|rng| match rng.u8(..12) {
                0 => format!("<a href=\"page{}.html\">{}</a>", rng.u8(..), words(rng, ENGLISH, 4)),
                _ => format!(
                    "<p class=\"x\">{} &amp; <code>it's</code></p>",
                    words(rng, ENGLISH, 40)
                ),
            }),
            job_log: lines(2_000, &|rng| {
                let time = format!(
                    "2015-10-{} 18:{}:47,{}",
                    rng.u8(10..29),
                    rng.u8(10..60),
                    rng.u16(100..999)
                );
                format!(
                    "{time} INFO [main] org.example.v2.Job: {} task_{}",
                    words(rng, ENGLISH, 30),
                    rng.u32(..)
                )
            }),
            ssh_log: lines(2_000, &|rng| {
                let from = match rng.u8(..20) {
                    0 => format!("ns{}.some-host.com", rng.u8(..)),
                    _ => std::net::Ipv4Addr::from(rng.u32(..)).to_string(),
                };
                format!(
                    "Dec 10 06:55:46 lab sshd[{}]: {} from {from} port 22",
                    rng.u16(..),
                    words(rng, ENGLISH, 16)
                )
            }),
        }
    }

    /// English with a marker on every tenth line.
    pub fn with_thumbs(&self) -> String {
        let lines = self.english.split_inclusive('\n').enumerate();
        lines
            .map(
                |(number, line)| {
                    if number % 10 == 0 { format!("[thumb{number}] {line}") } else { line.into() }
                },
            )
            .collect()
    }

    /// English with every twentieth word starred, once or twice.
    pub fn with_stars(&self) -> String {
        let star = |(number, word): (usize, &str)| match number % 40 {
            0 => format!("*{word}*"),
            20 => format!("**{word}**"),
            _ => word.to_owned(),
        };
        self.english.split(' ').enumerate().map(star).collect::<Vec<_>>().join(" ")
    }
}

pub fn config() -> String {
    (0..10_000)
        .map(|line| format!("setting_{line} = ${{HOME}}/data/${{USER}}/file{line}.conf\n"))
        .collect()
}
