// Goes wrong in the way that its argument names.
class Frame {
  constructor() { Buffer.alloc(0).readUInt8(7); }
}
class Message {
  constructor() { Buffer.alloc(0).readUInt8(7); }
}
class BadFrame extends Error {}
function component() { children(); }
function children() { component(); }

const bugs = {
  frame() { new Frame(); },
  message() { new Message(); },
  custom() { throw new BadFrame("bad frame\nat byte 7"); },
  async rejected() { await null; [1].forEach(() => null.length); },
  json() { JSON.parse("{"); },
  recursion() { component(); },
  logged() {
    try {
      new Frame();
    } catch (error) {
      console.error(error);
      process.exitCode = 1;
    }
  },
  chatter() { setInterval(() => process.stdout.write("message\n"), 1); },
};
bugs[process.argv[2]]?.();
