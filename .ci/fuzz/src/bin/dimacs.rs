#![no_main]

// The format is told by content, so without this test the search would wander off into the larger grammars.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| if bytes.starts_with(b"p ") {
    ips_fuzz::check_model(bytes, "input.min");
});
