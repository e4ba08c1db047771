require("./check_built.cjs");
module.exports = require("../../dist/gc-api/mod.js");
