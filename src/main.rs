fn main() -> std::process::ExitCode {
    ajar::cli::run()
}
