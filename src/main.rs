//! The `betastep` program.

/// The stepper spends much of its time on new nodes. mimalloc hands those out faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    betastep::run_command_line()
}
