// Runs the WebAssembly build, which prints a byte at a time.
import { readFileSync } from "node:fs";

const bytes = [];
const env = { put: (byte) => bytes.push(byte) };
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { env });
try {
  instance.exports.run();
} finally {
  process.stdout.write(Buffer.from(bytes));
}
