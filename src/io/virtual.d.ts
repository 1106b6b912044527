declare module "virtual:demos" {
  const demos: { name: string; title: string; method: string }[];
  export default demos;
}
