//! Each compile error. `TRYBUILD=overwrite` records the messages again.

#[test]
fn each_mistake_is_one_error_at_the_users_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
