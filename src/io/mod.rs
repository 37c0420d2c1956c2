//! Bytes to models, and answers to bytes.
