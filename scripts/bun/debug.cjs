require("./check_built.cjs");
module.exports = require("../../dist/debug/mod.js");
