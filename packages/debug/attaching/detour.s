# The detour that `attach` sends the main thread on: x86-64, System V ABI, GNU as.
#
# gdb stops the thread at any instruction, writes this file's bytes into unused executable memory,
# points rip at `entry` and detaches. The thread then runs
#
#     if (Py_IsInitialized()) Py_AddPendingCall(PyRun_SimpleString, source);
#
# and goes back to where it was stopped, with its registers, flags and red zone as they were.
#
# detour.ts ships the assembled bytes, so that users need no assembler. After a change here, run
# detour_check.ts, which prints the bytes to put there.

        .intel_syntax noprefix

        .set RED_ZONE, 128              # A leaf function may keep data this far below rsp.
        .set XSAVE_MASK, 0xe7           # The components are x87, SSE, AVX and AVX-512.
        .set XSAVE_SIZE, 3072           # Those need 2,688 bytes.
        .set XSAVE_ALIGNMENT, 64
        .set SYSCALL_SIZE, 2

        .text

# gdb fills in these words, in the order of WORDS in detour.ts.
stopped_at:             .quad 0
system_call_at:         .quad 0
Py_IsInitialized:       .quad 0
Py_AddPendingCall:      .quad 0
PyRun_SimpleString:     .quad 0

# If gdb interrupted a system call, the kernel restarts it by moving rip back by the size of the
# `syscall` instruction. The thread then lands here, and must return to that instruction.
code:
        jmp restart
        .org code + SYSCALL_SIZE

# Either way the return address goes below the red zone. Unlike sub, lea keeps the flags.
entry:
        lea rsp, [rsp - RED_ZONE]
        push [rip + stopped_at]
        jmp save
restart:
        lea rsp, [rsp - RED_ZONE]
        push [rip + system_call_at]

# The interrupted code expects no call, so we save all that a callee may clobber.
save:
        pushfq
        push rax
        push rcx
        push rdx
        push rsi
        push rdi
        push r8
        push r9
        push r10
        push r11
        push rbp
        mov rbp, rsp
        sub rsp, XSAVE_SIZE
        and rsp, -XSAVE_ALIGNMENT       # This also aligns the stack for the calls.

        # xrstor faults unless the reserved bytes of the header are zero, and xsave skips them.
        cld                             # The ABI also wants the direction flag clear at a call.
        mov rdi, rsp
        mov ecx, XSAVE_SIZE
        xor eax, eax
        rep stosb

        mov eax, XSAVE_MASK
        xor edx, edx
        xsave64 [rsp]

# An interpreter that is starting or has shut down has no queue of pending calls.
schedule:
        call [rip + Py_IsInitialized]
        test eax, eax
        jz restore
        mov rdi, [rip + PyRun_SimpleString]
        lea rsi, [rip + source]
        call [rip + Py_AddPendingCall]

restore:
        mov eax, XSAVE_MASK
        xor edx, edx
        xrstor64 [rsp]
        leave
        pop r11
        pop r10
        pop r9
        pop r8
        pop rdi
        pop rsi
        pop rdx
        pop rcx
        pop rax
        popfq
        ret RED_ZONE                    # One instruction restores both rip and rsp.

# detour.ts appends the bootstrap here, as a C string.
source:
