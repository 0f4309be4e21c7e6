# make -C c_examples/firmware   builds ilsq for a Cortex-M4F and solves an epoch of n = 40 under QEMU
#
# With RESOLVE=1 the program also decides on a ranked fix, which needs a larger CONTEXT_BYTES.
#
# The core library is built from source, which needs a rustc with its sources: by default Debian's
# rustc-web and rust-web-src. With `rustup target add thumbv7em-none-eabihf`, pass BUILD_CORE= instead.

SATELLITES ?= 21
# ilsq_context_size(ILSQ_WORKLOAD_SOLVE_QUADRATIC, 0, 40, 2), rounded up.
CONTEXT_BYTES ?= 50200
RAM_BYTES ?= 65536
BUILD_CORE ?= -Zbuild-std=core

TARGET := thumbv7em-none-eabihf
OUT := ../../target/firmware
IMAGE := $(OUT)/epoch_$(SATELLITES)$(if $(RESOLVE),_resolve).elf

.PHONY: run library

run: library
	arm-none-eabi-gcc -mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16 -std=c99 -Os \
	    -Wall -Wextra -Werror -I../../include \
	    -DMAX_SATELLITES=$(SATELLITES) -DCONTEXT_BYTES=$(CONTEXT_BYTES) $(if $(RESOLVE),-DRESOLVE) \
	    -nostartfiles --specs=nano.specs -Wl,--gc-sections,-z,noexecstack,--defsym=RAM_BYTES=$(RAM_BYTES) -T mps2.ld \
	    main.c board_cortex_m.c -lm $(OUT)/$(TARGET)/firmware/libilsq.a -o $(IMAGE)
	arm-none-eabi-size -A $(IMAGE) | awk '$$1 == ".ilsq" { print "flash:", $$2 }'
	timeout 60 qemu-system-arm -machine mps2-an386 -icount shift=0 -display none -kernel $(IMAGE) \
	    -chardev stdio,id=out -semihosting-config enable=on,chardev=out < /dev/null

library:
	$(if $(BUILD_CORE),RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1) cargo rustc --lib $(BUILD_CORE) \
	    --profile firmware --no-default-features --crate-type staticlib --target $(TARGET) \
	    --target-dir $(OUT)
