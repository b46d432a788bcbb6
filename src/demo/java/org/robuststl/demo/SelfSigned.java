package org.robuststl.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A new certificate for 127.0.0.1 as a PEM file, and a context that trusts it alone. */
record SelfSigned(Path certificate, SSLContext trust) {
    static final String CERTIFICATE = "http.crt";
    static final String KEY = "http.key";

    private static final String ALIAS = "node";
    private static final String PASSWORD = "throwaway";

    /** Writes {@link #CERTIFICATE} and {@link #KEY} into a folder. */
    static SelfSigned in(Path folder) throws IOException {
        Path file = folder.resolve("http.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        ProcessBuilder command = new ProcessBuilder(keytool, "-genkeypair", "-keystore", file.toString());
        command.command().addAll(List.of("-storepass", PASSWORD, "-alias", ALIAS, "-keyalg", "EC"));
        command.command().addAll(List.of("-dname", "CN=robust-stl", "-ext", "SAN=ip:127.0.0.1"));
        Process process = command.redirectErrorStream(true).start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("keytool failed: " + printed);
        }
        try {
            KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
            writePem(
                    folder.resolve(KEY),
                    "PRIVATE KEY",
                    store.getKey(ALIAS, PASSWORD.toCharArray()).getEncoded());
            writePem(
                    folder.resolve(CERTIFICATE),
                    "CERTIFICATE",
                    store.getCertificate(ALIAS).getEncoded());
            TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            managers.init(store);
            SSLContext trust = SSLContext.getInstance("TLS");
            trust.init(null, managers.getTrustManagers(), null);
            return new SelfSigned(folder.resolve(CERTIFICATE), trust);
        } catch (GeneralSecurityException e) {
            throw new IOException("cannot read " + file, e);
        }
    }

    private static void writePem(Path file, String label, byte[] content) throws IOException {
        String text = Base64.getMimeEncoder().encodeToString(content);
        Files.write(file, List.of("-----BEGIN " + label + "-----", text, "-----END " + label + "-----"));
    }
}
