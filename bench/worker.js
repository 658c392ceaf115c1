// The process that `inProcess` starts.
const [module, name, args] = process.argv.slice(2);
const exports = await import(module);
console.log(JSON.stringify(await exports[name](...JSON.parse(args))));
