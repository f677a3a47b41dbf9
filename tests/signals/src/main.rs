//! Interrupts searches with a handler that uses the same patterns. If that took a lock, this would spin
//! until its limit on processor time ends it. It needs Unix.
//!
//! `cargo run -p rxmacro-signals`, with no other package, since any other turns `std` on.

use std::hint::black_box;
use std::ptr::null_mut;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rxmacro::{AnyPattern, Engine, pattern};

static PATTERNS: LazyLock<[AnyPattern; 2]> =
    LazyLock::new(|| [pattern!("(?:a*)*b").into(), AnyPattern::parse("(?:a*)*b").unwrap()]);
static HANDLED: AtomicUsize = AtomicUsize::new(0);

fn search() {
    for pattern in &*PATTERNS {
        assert_eq!(pattern.find(black_box("-ab")).map(|found| found.range()), Some(1..3));
    }
}

extern "C" fn handle(_: libc::c_int) {
    search();
    HANDLED.fetch_add(1, Relaxed);
}

fn main() {
    assert!(PATTERNS.iter().all(|pattern| pattern.engine() == Engine::Automaton));
    // After this the main loop allocates nothing, so the handler may.
    search();

    let period = libc::timeval { tv_sec: 0, tv_usec: 500 };
    let timer = libc::itimerval { it_interval: period, it_value: period };
    // SAFETY: the pointers are valid for each call, and the handler has the type that `signal` needs.
    unsafe {
        assert_eq!(
            libc::setrlimit(libc::RLIMIT_CPU, &libc::rlimit { rlim_cur: 20, rlim_max: 20 }),
            0
        );
        assert_ne!(libc::signal(libc::SIGALRM, handle as *const () as usize), libc::SIG_ERR);
        assert_eq!(libc::setitimer(libc::ITIMER_REAL, &timer, null_mut()), 0);
    }
    while HANDLED.load(Relaxed) < 2000 {
        search();
    }
}
