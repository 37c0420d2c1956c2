#![no_main]

use ips_fuzz::{MODEL, check_refusal, file};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match ips_lp::io::read_start(file(bytes), &MODEL) {
    Ok(values) => assert!(values.len() == MODEL.column_count() && values.iter().all(|value| value.is_finite())),
    Err(error) => check_refusal(&error),
});
