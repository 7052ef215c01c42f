// Where Node cannot require an ES module, the test runner would fail without saying why.
if (!process.features.require_module) {
  console.error(`The tests need Node 20.19, or 22.12 or later, and this is ${process.version}.`);
  process.exit(1);
}
