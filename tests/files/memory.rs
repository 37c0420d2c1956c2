//! A lack of memory is an error wherever it strikes. Each large allocation of a reading is refused in its turn.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use ips_lp::io::{self, ReadError, ReadErrorKind};

use crate::{file, model};

/// The buffers of fixed size have up to this many bytes, apart from one that is allocated zeroed.
const SMALL_BYTES: usize = 8192;
const ZEROED_BUFFER_BYTES: usize = 1 << 16;

/// So many rows and columns that a list of a byte for each is large.
const COUNT: usize = SMALL_BYTES + 1;

thread_local! {
    /// The large allocations that this thread is granted before one is refused.
    static GRANTS: Cell<Option<usize>> = const { Cell::new(None) };
}

struct Rationing;

#[global_allocator]
static ALLOCATOR: Rationing = Rationing;

fn is_refused(bytes: usize) -> bool {
    bytes > SMALL_BYTES && GRANTS.replace(GRANTS.get().and_then(|left| left.checked_sub(1))) == Some(0)
}

// SAFETY: each call either fails, as any may, or goes to `System` as it came.
unsafe impl GlobalAlloc for Rationing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        if is_refused(layout.size()) { std::ptr::null_mut() } else { unsafe { System.alloc(layout) } }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let fails = layout.size() != ZEROED_BUFFER_BYTES && is_refused(layout.size());
        // SAFETY: the caller keeps the same contract.
        if fails { std::ptr::null_mut() } else { unsafe { System.alloc_zeroed(layout) } }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract, and every block comes from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[track_caller]
fn assert_survives_each_refusal<T>(read: impl Fn() -> Result<T, ReadError>) {
    for grants in 0.. {
        GRANTS.set(Some(grants));
        let result = read().map(drop);
        if GRANTS.take().is_some() {
            assert!(result.is_ok() && grants > 3, "{result:?} with {grants} allocations");
            return;
        }
        assert_eq!(result.unwrap_err().kind(), ReadErrorKind::OutOfMemory);
    }
}

#[track_caller]
fn assert_model_survives(text: &str) {
    assert_survives_each_refusal(|| io::read_model_from(text.as_bytes(), "test"));
}

/// The pattern once for each number from 1, which takes the place of `#`.
fn each(pattern: &str) -> String {
    (1..=COUNT).map(|number| pattern.replace('#', &number.to_string())).collect()
}

#[test]
fn mps() {
    let [rows, dense, columns, bounds] = [" L r#\n N f#\n", " x r# 1\n", " x# r# 1\n", " UP x# -1\n"].map(each);
    assert_model_survives(&format!(
        "ROWS\n{rows}COLUMNS\n m 'MARKER' 'INTORG'\n{dense}{columns}BOUNDS\n{bounds}ENDATA"
    ));
}

#[test]
fn lp() {
    let [terms, rows, bounds, names] = ["+x#", "r#:x#>1\nx#<2\n", "x#<-1\n", " x#"].map(each);
    assert_model_survives(&format!("min {terms}\nst\n{rows}bounds\n{bounds}bin {names}\nend"));
}

#[test]
fn dimacs() {
    assert_model_survives(&format!("p min {COUNT} {COUNT}\n{}", each("n # 0\na 1 # 0 1 1\n")));
}

#[test]
fn nl() {
    let (size, entries) = (COUNT + 1, 2 * COUNT);
    let header = format!("g0\n{size} {size} 0\n0 0\n0 0\n0 0\n0 0\n0 0\n{entries} 0\n0 0\n0 0\n");
    let [rows, dense, free] = ["C#\nn0\nJ# 1\n# 1\n", "# 1\n", "3\n"].map(each);
    assert_model_survives(&format!("{header}{rows}C0\nn0\nJ0 {COUNT}\n{dense}r\n3\n{free}b\n3\n{free}"));
}

#[test]
fn basis_and_start() {
    let read = model(format!("min\nst\n{}end", each("r#:x#>1\n")));
    let basis = file(format!("NAME\n{}ENDATA", each(" XL x# r#\n")));
    assert_survives_each_refusal(|| io::read_basis(&basis, &read));
    let start = file(format!(r#"{{"columns": [{}]}}"#, &each(r#",{"name": "x#", "value": 1}"#)[1..]));
    assert_survives_each_refusal(|| io::read_start(&start, &read));
}
