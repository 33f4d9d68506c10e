// Addresses in the program that an emulator has loaded.

val elf_entry : unit -> int
val elf_tohost : unit -> int
