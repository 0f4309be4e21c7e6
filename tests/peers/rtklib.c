/* The progress callbacks that Debian's libRTKLib expects its host to define. */
int showmsg(const char *format, ...) {
    (void)format;
    return 0;
}
void settspan(void) {}
void settime(void) {}
