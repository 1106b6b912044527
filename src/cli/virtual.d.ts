declare module "virtual:release" {
  const release: string;
  export default release;
}
