// Each released version of the address format has a sample here, which must keep opening.

/** The first playground wrote this address for its opening program, on 2.7 and 3.13. */
export const VERSION_1_LINK: string =
  "#view=steps&left=2.7&right=3.13&step=10&shape=rings&program=%7B%22steps%22%3A%5B%5B%22object%22%2C%22a%22%2C%22log%22%5D%2C%5B%22object%22%2C%22b%22%2C%22log%22%5D%2C%5B%22store%22%2C%22a%22%2C0%2C%22b%22%5D%2C%5B%22store%22%2C%22b%22%2C0%2C%22a%22%5D%2C%5B%22weakref%22%2C%22w%22%2C%22a%22%2Ctrue%5D%2C%5B%22collect%22%2C0%5D%2C%5B%22list%22%2C%22c%22%5D%2C%5B%22store%22%2C%22c%22%2C0%2C%22c%22%5D%2C%5B%22del%22%2C%22a%22%5D%2C%5B%22del%22%2C%22b%22%5D%2C%5B%22collect%22%2C1%5D%2C%5B%22collect%22%2Cnull%5D%5D%7D";

export const VERSION_2_LINK: string =
  "#v=2&view=steps&left=3.12&right=3.13&step=2&shape=rings&code=a+%3D+%5B%22%C3%A9+%26+%23%22%5D%0Aprint%28a%29%0A&check=1e3ee6bf";
