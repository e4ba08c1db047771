require("./check_built.cjs");
module.exports = require("../../dist/core/mod.js");
