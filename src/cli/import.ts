export default function importCommand(): undefined {}
