#![no_main]

// The format is told by content, so without this test the search would wander off into the larger grammars.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| if matches!(bytes, [b'g' | b'b', b'0'..=b'9', ..]) {
    ips_fuzz::check_model(bytes, "input.nl");
});
