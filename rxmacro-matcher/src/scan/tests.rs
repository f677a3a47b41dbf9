use alloc::vec::Vec;
use core::{array, iter};

use fastrand::Rng;

use super::*;

const ALPHABET: &[u8] = b"ab\x00\x7F\x80\xFF";

fn random_scan(rng: &mut Rng) -> Scan {
    let (bytes, density) = (rng.u8(..4), rng.u8(..3));
    let probes = (0..rng.usize(1..=8)).map(|_| {
        let entry = |_| [rng.u8(..) & rng.u8(..), rng.u8(..), rng.u8(..) | rng.u8(..)];
        let table = array::from_fn(entry).map(|entries| entries[usize::from(density)]);
        match rng.u8(..3) < bytes {
            true => Probe::byte(rng.u8(..20), ALPHABET[rng.usize(..2)]),
            false => Probe::table(rng.u8(..20), &table),
        }
    });
    let probes = probes.collect::<Vec<_>>();
    let span = probes.iter().map(|probe| usize::from(probe.offset)).max().unwrap();
    let eager = rng.usize(1..=probes.len().min(4));
    let shortest = if rng.bool() { span + 1 } else { rng.usize(1..30) };
    Scan::new(probes.into(), eager, rng.bool(), shortest)
}

#[test]
fn both_twins_find_the_places_that_fit() {
    let mut rng = Rng::with_seed(1);
    let mut total = 0;
    for round in 0..3000 {
        let (scan, sparseness) = (random_scan(&mut rng), 1 << rng.usize(..10).saturating_sub(4));
        let len = rng.usize(..[20, 70, 70, 300, 6000][round % 5]);
        let byte = |_| *ALPHABET.get(rng.usize(..ALPHABET.len() * sparseness)).unwrap_or(&b' ');
        let text: Vec<u8> = (0..len).map(byte).collect();
        let expected: Vec<_> =
            (0..scan.probes.end(&text)).filter(|&at| scan.probes.fits(&text, at)).collect();
        total += expected.len();

        let (mut scanner, stride) = (Scanner::NEW, [1, 1, 90][round % 3]);
        for from in iter::successors(Some(0), |from| Some(from + rng.usize(1..=stride))) {
            let wanted = expected.get(expected.partition_point(|&at| at < from)).copied();
            let hit = scan.next(&mut scanner, &text, from);
            assert_eq!(hit, wanted);
            if from % 16 == 0 && len < 300 {
                let mut portable = portable::start(&scan.probes, &text, from);
                assert_eq!(portable.is_done(), wanted.is_none());
                assert_eq!(scan.next(&mut portable, &text, from), wanted);
            }
            if hit.is_none() {
                break;
            }
        }
    }
    assert!(total > 10_000);
}

#[test]
fn both_twins_measure_the_same_prefix() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20_000 {
        let pairs = Vec::from_iter((0..rng.usize(..=4)).map(|_| [rng.u8(..), rng.u8(1..)]));
        let near_edge = |_| {
            let [first, len] = *rng.choice(&pairs).unwrap_or(&[0, 1]);
            let beyond = rng.u8(..20) / 19;
            [first.wrapping_sub(beyond), first.wrapping_add(len - 1 + beyond)][rng.usize(..2)]
        };
        let (chunk, ranges) = (array::from_fn(near_edge), Ranges::new(&pairs));
        let is_inside =
            |byte: &&u8| pairs.iter().any(|&[first, len]| byte.wrapping_sub(first) < len);
        let expected = chunk.iter().take_while(is_inside).count();
        assert_eq!(prefix_in_ranges(&chunk, &ranges), expected);
        assert_eq!(portable::prefix_in_ranges(&chunk, &ranges), expected);
    }
}
