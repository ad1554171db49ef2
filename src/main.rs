fn main() -> std::process::ExitCode {
    ajar::run_command()
}
