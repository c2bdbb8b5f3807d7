//! Standard output and standard error, in colour where that is wanted.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

use super::Safe;

/// Buffered standard output. End with `flush`, or a failure to write goes unseen.
pub struct Out {
    stream: BufWriter<io::StdoutLock<'static>>,
    palette: Palette,
}

impl Out {
    pub fn stdout() -> Self {
        let stdout = io::stdout();
        let in_colour = AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi;
        Self {
            stream: BufWriter::with_capacity(1 << 16, stdout.lock()),
            palette: Palette { in_colour },
        }
    }

    pub fn palette(&self) -> Palette {
        self.palette
    }
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes).map_err(name_stream)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush().map_err(name_stream)
    }
}

fn name_stream(error: io::Error) -> io::Error {
    let message = format!("standard output cannot be written: {error}");
    io::Error::new(error.kind(), message)
}

/// Styles text if the stream takes colour, and makes it [`Safe`] in any case.
#[derive(Clone, Copy)]
pub struct Palette {
    in_colour: bool,
}

impl Palette {
    /// For a file.
    pub const PLAIN: Self = Self { in_colour: false };

    pub fn error(self, text: impl Display) -> impl Display {
        self.paint(AnsiColor::Red.on_default().bold(), text)
    }

    pub fn warning(self, text: impl Display) -> impl Display {
        self.paint(AnsiColor::Yellow.on_default().bold(), text)
    }

    pub fn good(self, text: impl Display) -> impl Display {
        self.paint(AnsiColor::Green.on_default().bold(), text)
    }

    pub fn bold(self, text: impl Display) -> impl Display {
        self.paint(Style::new().bold(), text)
    }

    pub fn dim(self, text: impl Display) -> impl Display {
        self.paint(Style::new().dimmed(), text)
    }

    fn paint(self, style: Style, text: impl Display) -> impl Display {
        let style = if self.in_colour { style } else { Style::new() };
        fmt::from_fn(move |f| write!(f, "{style}{}{style:#}", Safe(&text)))
    }
}

/// Prints an error with its chain of causes.
pub fn error(error: &anyhow::Error) {
    note(
        Palette { in_colour: true }.error("error"),
        format_args!("{error:#}"),
    );
}

/// Prints a warning.
pub fn warning(message: impl Display) {
    note(Palette { in_colour: true }.warning("warning"), message);
}

fn note(label: impl Display, message: impl Display) {
    // A message may list things on indented lines. No other line break gets through.
    let message = message.to_string();
    let lines = Vec::from_iter(message.split("\n  ").map(|line| Safe(line).to_string()));
    let line = format!("{label}: {}\n", lines.join("\n  "));
    // If standard error is gone too, there is nobody left to tell.
    let _ = anstream::stderr().write_all(line.as_bytes());
}

/// Whether the reader of the output has left, as `head` does.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref());
    causes.any(|cause: &io::Error| cause.kind() == io::ErrorKind::BrokenPipe)
}
