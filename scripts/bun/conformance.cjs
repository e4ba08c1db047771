require("./check_built.cjs");
module.exports = require("../../dist/conformance/mod.js");
