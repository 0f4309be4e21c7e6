# make -C c_examples           builds the library and runs resolve_epoch
# make -C c_examples NAME      does the same for another example
# make -C c_examples preload   builds the replacement for RTKLIB's lambda.c as a shared object
# make -C c_examples preload_deciding   does the same with ILSQ_LAMBDA_DECIDES

TARGET_DIR := $(or $(CARGO_TARGET_DIR),../target)
OUT := $(TARGET_DIR)/c_examples
EXAMPLES := resolve_epoch rising_satellite mimo_detector ellipsoid_decoder deadline
CFLAGS ?= -O2
COMPILE = $(CC) -std=c99 -Wall -Wextra -Werror -I../include $(CPPFLAGS) $(CFLAGS)
LIBRARIES := $(TARGET_DIR)/release/libilsq.a -lm -lpthread -ldl

.PHONY: $(EXAMPLES) preload preload_deciding library

$(EXAMPLES): library
	$(COMPILE) $@.c $(LIBRARIES) -o $(OUT)/$@
	$(OUT)/$@

preload: library
	$(COMPILE) -shared -fPIC rtklib_lambda.c $(LIBRARIES) -o $(OUT)/libilsq_rtklib.so

preload_deciding: library
	$(COMPILE) -DILSQ_LAMBDA_DECIDES -shared -fPIC rtklib_lambda.c $(LIBRARIES) \
	    -o $(OUT)/libilsq_rtklib_deciding.so

library:
	cargo build --release
	mkdir -p $(OUT)
