# One node on PostgreSQL and Redis, with its files in a volume. docs/operations.md says what .env needs.
services:
  mandate:
    build: .
    restart: unless-stopped
    stop_grace_period: 45s
    ports:
      - 127.0.0.1:8080:8080
      - 127.0.0.1:50051:50051
    environment:
      DATABASE_URL: postgres://mandate:${POSTGRES_PASSWORD:?}@postgres/mandate?sslmode=disable
      REDIS_URL: redis://redis
      MANDATE_ENCRYPTION_KEYS: ${MANDATE_ENCRYPTION_KEYS:?}
      MANDATE_PUBLIC_URL: ${MANDATE_PUBLIC_URL:-http://127.0.0.1:8080}
    volumes:
      - data:/data
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy
  postgres:
    image: pgvector/pgvector:pg17
    restart: unless-stopped
    environment:
      POSTGRES_USER: mandate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U mandate
      interval: 2s
      retries: 30
  redis:
    image: redis:8
    restart: unless-stopped
    command: redis-server --save "" --maxmemory 1gb --maxmemory-policy noeviction
    healthcheck:
      test: redis-cli ping
      interval: 2s
      retries: 30

volumes:
  data:
  postgres:
