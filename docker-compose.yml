services:
  kontor:
    build: .
    command: serve --host 0.0.0.0
    environment:
      DATABASE_URL: postgresql://kontor@postgres:5432/kontor
      # Kept out of the URL, where special characters would have to be escaped.
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it to a long random secret}
      KONTOR_OPERATOR_TOKEN: ${KONTOR_OPERATOR_TOKEN:?set it to a long random secret}
      KONTOR_ALLOWED_ORIGINS: ${KONTOR_ALLOWED_ORIGINS:-}
      KONTOR_OIDC_ISSUER: ${KONTOR_OIDC_ISSUER:-}
      KONTOR_OIDC_AUDIENCE: ${KONTOR_OIDC_AUDIENCE:-}
      KONTOR_OIDC_KEYS: ${KONTOR_OIDC_KEYS:-}
      KONTOR_OIDC_USER_CLAIM: ${KONTOR_OIDC_USER_CLAIM:-}
    ports:
      # Kontor speaks plain HTTP: put a TLS proxy in front before you publish it beyond this machine.
      - ${KONTOR_PUBLISH:-127.0.0.1:4000}:4000
    depends_on:
      postgres:
        condition: service_healthy
    init: true
    restart: unless-stopped
    stop_grace_period: 30s

  postgres:
    image: postgres:17
    command: postgres -c shared_buffers=256MB -c max_wal_size=2GB -c checkpoint_timeout=15min -c jit=off
    environment:
      POSTGRES_USER: kontor
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a long random secret}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the temporary server of the first start answers on the socket.
      test: pg_isready --host 127.0.0.1 --username kontor
      interval: 2s
      start_period: 60s
    shm_size: 256mb
    restart: unless-stopped
    stop_grace_period: 60s

volumes:
  postgres:
