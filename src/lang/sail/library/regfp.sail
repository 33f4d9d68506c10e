// The older interface between a model and a tool that explores its concurrent behaviour.

// The registers that an instruction touches, and where it may go next.
union regfp = { RFull : string, RSlice : (string, nat, nat), RSliceBit : (string, nat), RField : (string, string) }
type regfps = list(regfp)
union niafp = { NIAFP_successor : unit, NIAFP_concrete_address : bitvector(64), NIAFP_indirect_address : unit }
type niafps = list(niafp)
union diafp = { DIAFP_none : unit, DIAFP_concrete : bitvector(64), DIAFP_reg : regfp }

// What kind of event an instruction is.
enum read_kind = {
  Read_plain, Read_reserve, Read_acquire, Read_exclusive, Read_exclusive_acquire, Read_stream, Read_ifetch,
  Read_RISCV_acquire, Read_RISCV_strong_acquire, Read_RISCV_reserved, Read_RISCV_reserved_acquire,
  Read_RISCV_reserved_strong_acquire, Read_X86_locked,
}
enum write_kind = {
  Write_plain, Write_conditional, Write_release, Write_exclusive, Write_exclusive_release, Write_RISCV_release,
  Write_RISCV_strong_release, Write_RISCV_conditional, Write_RISCV_conditional_release,
  Write_RISCV_conditional_strong_release, Write_X86_locked,
}
enum a64_barrier_domain = { A64_FullShare, A64_InnerShare, A64_OuterShare, A64_NonShare }
enum a64_barrier_type = { A64_barrier_all, A64_barrier_LD, A64_barrier_ST }
union barrier_kind = {
  Barrier_Sync : unit, Barrier_LwSync : unit, Barrier_Eieio : unit, Barrier_Isync : unit,
  Barrier_DMB : (a64_barrier_domain, a64_barrier_type), Barrier_DSB : (a64_barrier_domain, a64_barrier_type),
  Barrier_ISB : unit, Barrier_MIPS_SYNC : unit, Barrier_RISCV_rw_rw : unit, Barrier_RISCV_r_rw : unit,
  Barrier_RISCV_r_r : unit, Barrier_RISCV_rw_w : unit, Barrier_RISCV_w_w : unit, Barrier_RISCV_w_rw : unit,
  Barrier_RISCV_rw_r : unit, Barrier_RISCV_r_w : unit, Barrier_RISCV_w_r : unit, Barrier_RISCV_tso : unit,
  Barrier_RISCV_i : unit, Barrier_x86_MFENCE : unit,
}
enum trans_kind = { Transaction_start, Transaction_commit, Transaction_abort }
enum cache_op_kind = {
  Cache_op_D_IVAC, Cache_op_D_ISW, Cache_op_D_CSW, Cache_op_D_CISW, Cache_op_D_ZVA, Cache_op_D_CVAC,
  Cache_op_D_CVAU, Cache_op_D_CIVAC, Cache_op_I_IALLUIS, Cache_op_I_IALLU, Cache_op_I_IVAU,
}
union instruction_kind = {
  IK_barrier : barrier_kind, IK_mem_read : read_kind, IK_mem_write : write_kind,
  IK_mem_rmw : (read_kind, write_kind), IK_branch : unit, IK_trans : trans_kind, IK_simple : unit,
  IK_cache_op : cache_op_kind,
}

// Memory.
val __read_mem : forall 'n 'addrsize, 'n > 0 & 'addrsize in {32, 64}.
  (read_kind, int('addrsize), bitvector('addrsize), int('n)) -> bitvector(8 * 'n)
val __read_memt : forall 'n 'addrsize, 'n > 0 & 'addrsize in {32, 64}.
  (read_kind, bitvector('addrsize), int('n)) -> (bitvector(8 * 'n), bit)
val __write_mem_ea : forall 'n 'addrsize, 'n > 0 & 'addrsize in {32, 64}.
  (write_kind, int('addrsize), bitvector('addrsize), int('n)) -> unit
val __write_mem : forall 'n 'addrsize, 'n > 0 & 'addrsize in {32, 64}.
  (write_kind, int('addrsize), bitvector('addrsize), int('n), bitvector(8 * 'n)) -> bool
val __write_memt : forall 'n 'addrsize, 'n > 0 & 'addrsize in {32, 64}.
  (write_kind, bitvector('addrsize), int('n), bitvector(8 * 'n), bit) -> bool
val __write_tag : forall 'addrsize, 'addrsize in {32, 64}. (write_kind, bitvector('addrsize), bit) -> bool
val __excl_res : unit -> bool

// Events that a model announces.
val __barrier : barrier_kind -> unit
val __branch_announce : forall 'addrsize, 'addrsize in {32, 64}. (int('addrsize), bitvector('addrsize)) -> unit
val __cache_maintenance : forall 'addrsize, 'addrsize in {32, 64}.
  (cache_op_kind, int('addrsize), bitvector('addrsize)) -> unit
val __instr_announce : forall 'n, 'n > 0. bitvector('n) -> unit
