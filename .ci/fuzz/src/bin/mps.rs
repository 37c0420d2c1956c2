#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ips_fuzz::check_model(bytes, "input.mps"));
