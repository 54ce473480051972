import java.nio.ByteBuffer;

/** Goes wrong in the way that its argument names. */
public class Bugs {
    static void readName() { ByteBuffer.allocate(0).get(); }
    static void readTime() { ByteBuffer.allocate(0).get(); }
    static void component() { children(); }
    static void children() { component(); }

    static void wrap(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException error) {
            throw new IllegalStateException("bad frame\nat byte 7", error);
        }
    }

    public static void main(String[] arguments) {
        switch (arguments[0]) {
        case "name": wrap(Bugs::readName); break;
        case "time": wrap(Bugs::readTime); break;
        case "thread": new Thread(Bugs::readName).start(); break;
        case "recursion": component(); break;
        case "logged":
            try {
                readName();
            } catch (RuntimeException error) {
                error.printStackTrace();
                System.exit(1);
            }
        }
    }
}
