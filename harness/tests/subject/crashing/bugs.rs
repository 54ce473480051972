// Goes wrong in the way that its argument names.
struct Frame(Vec<u8>);

impl Frame {
    fn name(&mut self) { self.0.drain(..7); }
    fn text(&mut self) { self.0.drain(..8); }
}

fn byte<T: Copy>(bytes: &[T]) -> T { bytes[7] }
fn length(frame: &Frame) -> u8 { byte(&frame.0) }
fn crc(frame: &Frame) -> u8 { byte(&frame.0) }
#[allow(unconditional_recursion)]
fn component(depth: u64) -> u64 { component(depth + 1) + 1 }

fn main() {
    let mut frame = Frame(Vec::new());
    match std::env::args().nth(1).unwrap().as_str() {
        "name" => frame.name(),
        "text" => frame.text(),
        "length" => { length(&frame); }
        "crc" => { crc(&frame); }
        "recursion" => { component(0); }
        "logged" => { let _ = std::panic::catch_unwind(|| length(&frame)); }
        "chatter" => loop { println!("message") },
        _ => {}
    }
}
