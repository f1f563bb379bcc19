// Times js-slang's stepper on one program, warm, inside the process.
//   node peer.cjs PROGRAM.js            (js-slang from npm on NODE_PATH)
// Prints {"steps", "reduce_ms", "print_ms"}: reducing only, and reducing plus printing each step once.
const {createContext} = require("js-slang");
const {parse} = require("js-slang/dist/parser/parser");
const {getSteps} = require("js-slang/dist/stepper/steppers");
const {generate} = require("js-slang/dist/stepper/utils");

const source = require("fs").readFileSync(process.argv[2], "utf8");
const runs = [];
for (
  let spent = 0;
  runs.length < 2 || (runs.length < 7 && spent < 3000);
  spent += runs.at(-1).print_ms
) {
  const context = createContext(2);
  const start = performance.now();
  const steps = getSteps(parse(source, context), context, {stepLimit: 1e9}).filter(
    (step) => step.markers[0]?.redexType === "afterMarker",
  );
  const reduce_ms = performance.now() - start;
  steps.forEach((step) => generate(step.ast));
  runs.push({steps: steps.length, reduce_ms, print_ms: performance.now() - start});
}
const best = (key) => Math.round(Math.min(...runs.map((run) => run[key])) * 10) / 10;
console.log(
  JSON.stringify({steps: runs[0].steps, reduce_ms: best("reduce_ms"), print_ms: best("print_ms")}),
);
