// A workflow has no SSH key, and must not be committed with a token.

const SSH_URL = /^(?:git\+ssh|ssh\+git|ssh):\/\/(?:[^/]*@)?(\[.*?\]|[^/:]+)(?::\d*)?\/(.*)$/i;
/** As scp has it: [user@]host:path, or [user@host:port]:path. One letter before the colon is a drive. */
const SCP_LIKE =
  /^(?:[^/[]*@)?(?:\[(?:[^/]*@)?([\w.-]+)(?::\d+)?\]|(\[.*?\]|[^/:\\]{2,})):(?!\/\/|:)(.*)$/;
/** Their hosts for SSH on another port, and aliases such as github.com-work. */
const FORGE = /^(?:(?:alt)?ssh\.)?(github\.com|gitlab\.com|bitbucket\.org)(?:[-_].*)?$/i;

/** The address with HTTPS in place of SSH. Nothing if its host is an alias that only the user's SSH settings know. */
export function keyless(address: string): string | undefined {
  const [host, path] = (SSH_URL.exec(address) ?? SCP_LIKE.exec(address))?.slice(1)
    .filter((part) => part !== undefined) ?? [];
  if (!host) return address;
  if (!/[.:]/.test(host)) return undefined;
  return `https://${FORGE.exec(host)?.[1] ?? host}/${path.replace(/^\/+/, "")}`;
}

export function withoutToken(address: string): string {
  return address.replace(/^(https?:\/\/)[^/]*@/i, "$1");
}
