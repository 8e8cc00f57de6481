//! The `betastep` program.

fn main() -> std::process::ExitCode {
    betastep::run_command_line()
}
