using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.EntityFrameworkCore;

namespace Loadbearing.CpuBoundWork;

public static class Endpoints
{
    public static void MapBad(WebApplication app)
    {
        #region bad
        app.MapPost("/sign-ups", Register);

        static async Task<IResult> Register(
            SignUp form, AccountsDb db,
            IPasswordHasher<Account> hasher, CancellationToken ct)
        {
            var account = new Account { Email = form.Email };
            // Moves the work to the pool that it was already on.
            account.Hash = await Task.Run(
                () => hasher.HashPassword(account, form.Password), ct);
            db.Accounts.Add(account);
            await db.SaveChangesAsync(ct);
            return TypedResults.Created();
        }
        #endregion
    }

    public static void MapGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddRateLimiter(limits =>
            limits.AddConcurrencyLimiter("hashing", limit =>
            {
                // The other cores are left for the other routes.
                limit.PermitLimit = Math.Max(1, Environment.ProcessorCount / 2);
                limit.QueueLimit = 20;
            }));

        var app = builder.Build();
        app.UseRateLimiter();

        app.MapPost("/sign-ups", Register).RequireRateLimiting("hashing");

        static async Task<IResult> Register(
            SignUp form, AccountsDb db,
            IPasswordHasher<Account> hasher, CancellationToken ct)
        {
            var account = new Account { Email = form.Email };
            account.Hash = hasher.HashPassword(account, form.Password);
            db.Accounts.Add(account);
            await db.SaveChangesAsync(ct);
            return TypedResults.Created();
        }
        #endregion
    }
}

public record SignUp(string Email, string Password);

public class Account
{
    public int Id { get; set; }
    public required string Email { get; set; }
    public string Hash { get; set; } = "";
}

public class AccountsDb(DbContextOptions<AccountsDb> options) : DbContext(options)
{
    public DbSet<Account> Accounts => Set<Account>();
}
