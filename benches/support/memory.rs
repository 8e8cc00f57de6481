//! How much memory a process has held.

/// It is known only on Linux.
pub fn peak_megabytes(process: u32) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let kibibytes =
        || status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<f64>().ok();
    kibibytes().map_or(f64::NAN, |it| it * 1024.0 / 1e6)
}
